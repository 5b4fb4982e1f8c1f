<script setup lang="ts">
import { ArrowUp, File, Folder } from '@lucide/vue';
import { NInput, NVirtualList } from 'naive-ui';
import { computed, ref, shallowRef } from 'vue';
import type { PathRequest } from '../../core/api/desktop';
import type { FolderListing } from '../../core/api/engine';
import { formatBytes } from '../../core/data/quantities';
import { engine } from '../engine';
import { confirmed } from '../notices';
import DialogFrame from '../widgets/DialogFrame.vue';
import IconButton from '../widgets/IconButton.vue';

type Entry = FolderListing['entries'][number];

const props = defineProps<{ request: PathRequest }>();
const emit = defineEmits<{ done: [paths?: string[]] }>();
const listing = shallowRef<FolderListing>();
const typedFolder = ref('');
const name = ref(props.request.name ?? '');
const chosen = ref<string[]>([]);
const entries = computed(
  () => listing.value?.entries.filter(({ folder }) => folder || props.request.mode !== 'folder') ?? [],
);
const ready = computed(
  () =>
    listing.value &&
    { open: chosen.value.length > 0, save: name.value.trim() !== '', folder: true }[props.request.mode],
);

async function browse(path?: string): Promise<void> {
  listing.value = await engine.listFolder(path);
  typedFolder.value = listing.value.path;
  chosen.value = chosen.value.filter((one) => listing.value?.entries.some((entry) => entry.path === one));
}
void browse();

function click(entry: Entry, { ctrlKey, metaKey, shiftKey }: MouseEvent): unknown {
  if (entry.folder) return browse(entry.path);
  if (props.request.mode === 'save') name.value = entry.name;
  const files = entries.value.filter(({ folder }) => !folder).map(({ path }) => path);
  const [from, to] = [chosen.value[0] ?? entry.path, entry.path]
    .map((path) => files.indexOf(path))
    .sort((a, b) => a - b);
  const others = chosen.value.filter((path) => path !== entry.path);
  const toggled = others.length < chosen.value.length ? others : [...others, entry.path];
  const several = shiftKey ? files.slice(from, to + 1) : ctrlKey || metaKey ? toggled : undefined;
  return (chosen.value = (props.request.multiple && several) || [entry.path]);
}

async function accept(): Promise<void> {
  if (!listing.value || !ready.value) return;
  const { path, separator } = listing.value;
  const { mode } = props.request;
  const replaces = mode === 'save' && entries.value.some((entry) => entry.name === name.value);
  if (
    replaces &&
    !(await confirmed(`Replace ${name.value}?`, 'A file of that name is already there.', 'Replace'))
  )
    return;
  await engine.changeSettings({ lastFolder: path });
  emit(
    'done',
    {
      open: chosen.value,
      folder: [path],
      save: [path + (path.endsWith(separator) ? '' : separator) + name.value],
    }[mode],
  );
}
</script>

<template>
  <DialogFrame
    :title="request.title"
    :width="620"
    :action="{ open: 'Open', save: 'Save', folder: 'Choose this folder' }[request.mode]"
    :disabled="!ready"
    @act="accept"
    @close="emit('done')"
  >
    <div class="row">
      <IconButton
        :icon="ArrowUp"
        label="Parent folder"
        :disabled="!listing?.parent"
        @click="browse(listing?.parent)"
      />
      <NInput
        v-model:value="typedFolder"
        placeholder=""
        :input-props="{ 'aria-label': 'Folder' }"
        @keydown.enter="browse(typedFolder)"
      />
    </div>
    <div class="card files" role="listbox" :aria-label="listing?.path">
      <p v-if="listing && !entries.length" class="muted">
        {{ request.mode === 'folder' ? 'No folders here.' : 'This folder is empty.' }}
      </p>
      <NVirtualList :items="entries" :item-size="26" key-field="path">
        <template #default="{ item }: { item: Entry }">
          <button
            class="plain entry"
            role="option"
            :class="{ chosen: chosen.includes(item.path) }"
            :aria-label="item.name"
            @click="click(item, $event)"
            @dblclick="item.folder || accept()"
          >
            <component :is="item.folder ? Folder : File" :size="14" class="muted" />
            <span class="grow clipped">{{ item.name }}</span>
            <span v-if="!item.folder" class="muted small figures">{{ formatBytes(item.bytes) }}</span>
          </button>
        </template>
      </NVirtualList>
    </div>
    <NInput
      v-if="request.mode === 'save'"
      v-model:value="name"
      data-first
      placeholder=""
      :input-props="{ 'aria-label': 'File name' }"
      @keydown.enter="accept"
    />
    <template #note
      ><span v-if="request.multiple" class="muted small"
        >Ctrl- or Shift-click for several files.</span
      ></template
    >
  </DialogFrame>
</template>

<style scoped>
.files {
  height: 320px;
  padding: 4px;
}
p {
  padding: 8px;
}
</style>

<script setup lang="ts">
import { NInput } from 'naive-ui';
import { computed, reactive, ref } from 'vue';
import { useSession } from '../stores/session';
import DialogFrame from '../widgets/DialogFrame.vue';
import FoldButton from '../widgets/FoldButton.vue';

const emit = defineEmits<{ done: [method?: string] }>();
const session = useSession();
const search = ref('');
/** The seismic workflow is open, and the specialised families folded. */
const unfolded = reactive<Record<string, boolean>>({
  'Modelling and processing': true,
  Imaging: true,
  'Velocity inversion': true,
});
const matches = computed(() => {
  const wanted = search.value.trim().toLowerCase();
  const found = session.methods.filter(({ id, title, summary }) =>
    `${id} ${title} ${summary}`.toLowerCase().includes(wanted),
  );
  return found.toSorted((a, b) => Number(b.id === wanted) - Number(a.id === wanted));
});
const families = computed(() => [...new Set(matches.value.map(({ family }) => family))]);
</script>

<template>
  <DialogFrame title="New job" :width="1000" @close="emit('done')">
    <NInput
      v-model:value="search"
      data-first
      placeholder="Search the methods"
      :input-props="{ 'aria-label': 'Search the methods' }"
      @keydown.enter="emit('done', matches[0]?.id)"
    />
    <p v-if="!matches.length" class="muted">No method matches.</p>
    <template v-for="family in families" :key="family">
      <FoldButton v-model="unfolded[family]"
        ><span class="caption">{{ family }}</span></FoldButton
      >
      <div v-if="unfolded[family] || search" class="cards">
        <button
          v-for="method in matches.filter((one) => one.family === family)"
          :key="method.id"
          class="card"
          :data-method="method.id"
          @click="emit('done', method.id)"
        >
          <b>{{ method.title }}</b>
          <span class="muted small">{{ method.summary }}</span>
        </button>
      </div>
    </template>
  </DialogFrame>
</template>

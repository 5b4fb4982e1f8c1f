<script setup lang="ts">
import { Ellipsis } from '@lucide/vue';
import { ref } from 'vue';
import ActionMenu from '../widgets/ActionMenu.vue';

defineProps<{ label: string; chosen?: boolean; menu?: Record<string, () => unknown> }>();
const emit = defineEmits<{ choose: [event: MouseEvent | KeyboardEvent] }>();
const menuOpen = ref(false);

/** Up and down move through the rows of the tree. */
function move({ target }: KeyboardEvent, by: number): void {
  const rows = [...document.querySelectorAll<HTMLElement>('[role=treeitem]')];
  rows[rows.indexOf(target as HTMLElement) + by]?.focus();
}
</script>

<template>
  <div
    class="entry"
    :class="{ chosen }"
    role="treeitem"
    tabindex="0"
    :aria-label="label"
    :aria-selected="chosen"
    @click="emit('choose', $event)"
    @keydown.enter.self="emit('choose', $event)"
    @keydown.up.self.prevent="move($event, -1)"
    @keydown.down.self.prevent="move($event, 1)"
    @contextmenu.prevent="menuOpen = true"
  >
    <slot />
    <span class="clipped grow" :title="label">{{ label }}</span>
    <ActionMenu v-if="menu" v-model:open="menuOpen" :actions="menu">
      <button class="plain more muted" :class="{ menuOpen }" aria-label="More" @click.stop>
        <Ellipsis :size="15" />
      </button>
    </ActionMenu>
  </div>
</template>

<style scoped>
.more {
  display: flex;
  opacity: 0;
}
.entry:hover .more,
.more:focus-visible,
.menuOpen {
  opacity: 1;
}
</style>

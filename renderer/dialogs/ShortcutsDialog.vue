<script setup lang="ts">
import { COMMANDS } from '../../core/api/desktop';
import { keysText } from '../keys';
import DialogFrame from '../widgets/DialogFrame.vue';

const emit = defineEmits<{ done: [] }>();
const rows = [
  ...Object.values(COMMANDS).filter(({ keys }) => keys),
  { label: 'Previous or next shot or frame', keys: '← →' },
  { label: 'Zoom along x, or along z, alone', keys: 'Shift+scroll, Alt+scroll' },
  { label: 'Zoom to a box', keys: 'Shift+drag' },
  { label: 'See all', keys: 'Double-click' },
];
</script>

<template>
  <DialogFrame title="Keyboard shortcuts" @close="emit('done')">
    <dl class="facts">
      <template v-for="{ label, keys } in rows" :key="label">
        <dt>{{ label.replace('…', '') }}</dt>
        <dd>{{ keysText(keys) }}</dd>
      </template>
    </dl>
  </DialogFrame>
</template>

<style scoped>
.facts {
  gap: 5px;
  font-size: 13px;
}
</style>

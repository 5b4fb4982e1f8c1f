<script setup lang="ts">
import { NButton, NCard, NModal } from 'naive-ui';
import { nextTick } from 'vue';

/** `action` names the main button. Without one the dialog only closes. */
defineProps<{ title: string; width?: number; action?: string; disabled?: boolean; working?: boolean }>();
const emit = defineEmits<{ act: []; close: [] }>();

/** The keyboard starts in the field marked for it, and not on the button that closes the dialog. */
function focusFirst(content: unknown): void {
  if (content instanceof HTMLElement && !content.dataset.focused) {
    content.dataset.focused = 'yes';
    void nextTick(() => (content.querySelector<HTMLElement>('[data-first] input') ?? content).focus());
  }
}
</script>

<template>
  <NModal show :auto-focus="false" :mask-closable="false" transform-origin="center" @esc="emit('close')">
    <NCard
      size="small"
      role="dialog"
      closable
      :title="title"
      :aria-label="title"
      :style="{ width: `${width ?? 440}px`, maxWidth: '96vw' }"
      content-style="max-height: calc(100vh - 150px); overflow: auto"
      @close="emit('close')"
    >
      <div :ref="focusFirst" class="stack" tabindex="-1" style="outline: none"><slot /></div>
      <template v-if="action" #footer>
        <div class="row">
          <div class="grow"><slot name="note" /></div>
          <NButton @click="emit('close')">Cancel</NButton>
          <NButton type="primary" :disabled="disabled" :loading="working" @click="emit('act')">{{
            action
          }}</NButton>
        </div>
      </template>
    </NCard>
  </NModal>
</template>

<script setup lang="ts">
/** `wide` puts the control under its label. */
defineProps<{ label: string; help?: string; error?: string; wide?: boolean }>();
</script>

<template>
  <div class="form-row" :class="{ wide }" role="group" :aria-label="label">
    <div class="row">
      <span :class="{ helped: help }" :title="help">{{ label }}</span>
      <span class="grow" />
      <slot name="beside" />
    </div>
    <div v-if="$slots.default" class="control"><slot /></div>
    <p v-if="error" class="bad small" role="alert">{{ error }}</p>
  </div>
</template>

<style scoped>
.form-row {
  display: grid;
  grid-template-columns: 42% minmax(0, 1fr);
  align-items: center;
  gap: 4px 6px;
}
.wide {
  grid-template-columns: minmax(0, 1fr);
}
.helped {
  text-decoration: underline dotted color-mix(in srgb, var(--muted) 50%, transparent);
  text-underline-offset: 3px;
  cursor: help;
}
.control {
  display: flex;
  flex-direction: column;
  gap: 6px;
}
p {
  grid-column: 1 / -1;
}
</style>

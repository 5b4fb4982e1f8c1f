<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';

const open = defineModel<boolean>();
</script>

<template>
  <button type="button" class="plain row muted small" :aria-expanded="open" @click="open = !open">
    <component :is="open ? ChevronDown : ChevronRight" :size="14" style="flex: none" />
    <slot />
  </button>
</template>

<script setup lang="ts">
import { NDropdown } from 'naive-ui';
import type { Component } from 'vue';
import { computed } from 'vue';

/** The kit's own type for this is too deep for the compiler to check. */
const Dropdown: Component = NDropdown;

/** Each action by its label. */
const props = defineProps<{ actions: Record<string, () => unknown> }>();
const open = defineModel<boolean>('open', { default: false });
const options = computed(() => Object.keys(props.actions).map((label) => ({ label, key: label })));
</script>

<template>
  <component
    :is="Dropdown"
    v-model:show="open"
    trigger="click"
    placement="bottom-start"
    :options="options"
    @select="(label: string) => actions[label]()"
  >
    <slot />
  </component>
</template>

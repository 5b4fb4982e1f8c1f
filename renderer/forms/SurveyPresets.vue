<script setup lang="ts">
import { NButton } from 'naive-ui';
import { InputError } from '../../core/data/errors';
import type { Layout } from '../../core/data/survey-layouts';
import { LAYOUTS, layOut } from '../../core/data/survey-layouts';
import { useDraftModel } from '../viewers/use-draft-model';
import ActionMenu from '../widgets/ActionMenu.vue';

const survey = defineModel<unknown>();
const model = useDraftModel();
const actions = Object.fromEntries(
  Object.entries(LAYOUTS).map(([layout, label]) => [label, () => apply(layout as Layout)]),
);

function apply(layout: Layout): void {
  if (!model.value)
    throw new InputError('Choose the model first, so that the stations can be laid out on it.');
  survey.value = layOut(layout, model.value.grid);
}
</script>

<template>
  <ActionMenu :actions="actions">
    <NButton size="tiny" secondary>Lay out…</NButton>
  </ActionMenu>
</template>

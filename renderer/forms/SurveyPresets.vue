<script setup lang="ts">
import { NButton, NDropdown } from 'naive-ui';
import { InputError } from '../../core/data/errors';
import type { Layout } from '../../core/data/survey-layouts';
import { LAYOUTS, layOut } from '../../core/data/survey-layouts';
import { useDraftModel } from '../viewers/use-draft-model';

const survey = defineModel<unknown>();
const model = useDraftModel();
const options = Object.entries(LAYOUTS).map(([key, label]) => ({ key, label }));

function apply(layout: Layout): void {
  if (!model.value)
    throw new InputError('Choose the model first, so that the stations can be laid out on it.');
  survey.value = layOut(layout, model.value.grid);
}
</script>

<template>
  <NDropdown trigger="click" placement="bottom-end" :options="options" @select="apply">
    <NButton size="tiny" secondary>Lay out…</NButton>
  </NDropdown>
</template>

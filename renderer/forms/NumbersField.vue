<script setup lang="ts">
import { Ruler } from '@lucide/vue';
import { NInput } from 'naive-ui';
import { computed } from 'vue';
import type { FormSchema } from '../../core/data/form';
import IconButton from '../widgets/IconButton.vue';
import NumberInput from '../widgets/NumberInput.vue';
import { numberText } from '../widgets/number-text';
import { useTyped } from '../widgets/use-typed';
import { numbersIn } from './schema';

const props = defineProps<{ schema: FormSchema; label: string }>();
const value = defineModel<unknown>();

const even = computed(() => {
  const given = value.value ?? props.schema.default;
  return given && typeof given === 'object' && !Array.isArray(given)
    ? (given as Record<string, unknown>)
    : undefined;
});
const listed = (given: unknown): string => [given ?? []].flat().map(numberText).join(', ');

const hint = computed(() => {
  const { prefixItems, minItems = prefixItems?.length ?? 1, maxItems = prefixItems?.length } = props.schema;
  if (minItems < 2) return 'one or a list';
  return minItems === maxItems ? `${minItems} numbers` : `${minItems} or more`;
});

function parsed(typed: string): unknown {
  const numbers = numbersIn(typed);
  return numbers.length === 1 && props.schema.series ? numbers[0] : numbers.length ? numbers : undefined;
}
const text = useTyped(value, parsed, listed);

function toggle(): void {
  const [first = 0] = numbersIn(text.value).filter(Number.isFinite);
  value.value = even.value ? even.value.first : { first, step: 10, count: 10 };
}
</script>

<template>
  <div class="row numbers">
    <template v-if="even">
      <label v-for="part in ['first', 'step', 'count']" :key="part" class="grow muted small">
        {{ part }}
        <NumberInput
          :label="`${label} ${part}`"
          :unit="part === 'count' ? '' : schema.unit"
          :model-value="even[part]"
          @update:model-value="value = { ...even, [part]: $event }"
        />
      </label>
    </template>
    <NInput
      v-else
      v-model:value="text"
      size="small"
      class="figures grow"
      :placeholder="listed(schema.default) || schema.unset || hint"
      :input-props="{ 'aria-label': label }"
    >
      <template v-if="schema.unit" #suffix
        ><span class="muted small">{{ schema.unit }}</span></template
      >
    </NInput>
    <IconButton v-if="schema.series" :icon="Ruler" label="Evenly spaced" :pressed="!!even" @click="toggle" />
  </div>
</template>

<style scoped>
/* A list that is cut short must not read as a smaller number. */
:deep(input) {
  text-overflow: ellipsis;
}
.numbers {
  align-items: flex-end;
  gap: 4px;
}
</style>

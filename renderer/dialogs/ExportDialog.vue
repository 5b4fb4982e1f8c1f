<script setup lang="ts">
import { NInput } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import { naturalSize } from '../../core/figure/figure';
import { engine } from '../engine';
import { showNotice } from '../notices';
import { choosePaths } from '../paths';
import type { Exportable } from '../viewers/exportable';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import DialogFrame from '../widgets/DialogFrame.vue';
import FormRow from '../widgets/FormRow.vue';
import NumberInput from '../widgets/NumberInput.vue';
import SegmentedChoice from '../widgets/SegmentedChoice.vue';

const PIXELS_PER_MM = 96 / 25.4;
const LEAST_MM = 40;
const FIGURE_EXTENSIONS = ['png', 'tif', 'svg', 'pdf'];
const FORMAT_NAMES: Record<string, string> = { tif: 'TIFF', sgy: 'SEG-Y', npy: 'NumPy' };

const props = defineProps<{ exportable: Exportable }>();
const emit = defineEmits<{ done: [] }>();
const { figures, data } = props.exportable;
const kinds = {
  ...(Object.keys(figures).length && { figure: 'Figure' }),
  ...(Object.keys(data).length && { data: 'Data' }),
};
const kind = ref<'figure' | 'data'>(kinds.figure ? 'figure' : 'data');
const parts = computed(() => Object.keys(kind.value === 'figure' ? figures : data));
const [part, extension, title] = [ref(''), ref(''), ref('')];
const page = ref<Record<'width' | 'height' | 'dpi', unknown>>({ width: 0, height: 0, dpi: 300 });
const working = ref(false);
const extensions = computed(() =>
  kind.value === 'figure' ? FIGURE_EXTENSIONS : (data[part.value]?.extensions ?? []),
);
const sizeError = computed(() => {
  const { width, height, dpi } = page.value;
  const sound =
    kind.value === 'data' ||
    (Number(width) >= LEAST_MM && Number(height) >= LEAST_MM / 2 && Number(dpi) >= 24);
  return sound ? undefined : `Give at least ${LEAST_MM} by ${LEAST_MM / 2} mm and 24 dpi.`;
});

watch(parts, ([first]) => (part.value = first), { immediate: true });
watch(extensions, ([first]) => (extension.value = first), { immediate: true });
watch(
  part,
  () => {
    if (kind.value !== 'figure') return;
    const { width, height } = naturalSize(figures[part.value]);
    Object.assign(page.value, {
      width: Math.round(width / PIXELS_PER_MM),
      height: Math.round(height / PIXELS_PER_MM),
    });
  },
  { immediate: true },
);

async function write(): Promise<void> {
  const stem = (kind.value === 'data' ? part.value : props.exportable.name)
    .replace(/\.\w{1,5}$/, '')
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .toLowerCase();
  const [chosen] = await choosePaths({ mode: 'save', title: 'Export', name: `${stem}.${extension.value}` });
  if (!chosen) return;
  working.value = true;
  try {
    const [width, height] = [page.value.width, page.value.height].map((length) =>
      Math.round(Number(length) * PIXELS_PER_MM),
    );
    if (kind.value === 'data')
      await engine.exportData(chosen, data[part.value].item, data[part.value].query ?? {});
    else
      await engine.exportFigure(
        chosen,
        { ...figures[part.value], title: title.value },
        { width, height, dpi: Number(page.value.dpi) },
      );
    showNotice(`Exported ${chosen}`);
    emit('done');
  } finally {
    working.value = false;
  }
}
</script>

<template>
  <DialogFrame
    title="Export"
    action="Export…"
    :width="500"
    :working="working"
    :disabled="!!sizeError"
    @act="write"
    @close="emit('done')"
  >
    <FormRow label="Export as"
      ><SegmentedChoice v-model="kind" label="Figure or data" :choices="kinds"
    /></FormRow>
    <FormRow v-if="parts.length > 1" label="Content"
      ><ChoiceSelect
        v-model="part"
        label="Content"
        :choices="parts.map((value) => ({ value, label: value }))"
    /></FormRow>
    <FormRow label="Format"
      ><SegmentedChoice
        v-model="extension"
        label="Formats"
        :choices="Object.fromEntries(extensions.map((one) => [one, FORMAT_NAMES[one] ?? one.toUpperCase()]))"
    /></FormRow>
    <template v-if="kind === 'figure'">
      <FormRow label="Title"
        ><NInput
          v-model:value="title"
          size="small"
          placeholder="None"
          :input-props="{ 'aria-label': 'Title' }"
      /></FormRow>
      <FormRow label="Size" :error="sizeError">
        <div class="row">
          <NumberInput v-model="page.width" label="Width" unit="mm" />×<NumberInput
            v-model="page.height"
            label="Height"
            unit="mm"
          />
        </div>
      </FormRow>
      <FormRow label="Resolution" help="In SVG and PDF, of the sections alone: lines and text stay sharp."
        ><NumberInput v-model="page.dpi" label="Resolution" unit="dpi"
      /></FormRow>
    </template>
  </DialogFrame>
</template>

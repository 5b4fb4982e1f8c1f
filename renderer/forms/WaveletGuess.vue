<script setup lang="ts">
import { NButton } from 'naive-ui';
import { guessWavelet } from '../actions';
import { useDesk } from '../stores/desk';

const wavelet = defineModel<unknown>();
const desk = useDesk();

async function guess(): Promise<void> {
  wavelet.value = await guessWavelet(desk.draft?.shots);
}
</script>

<template>
  <NButton v-if="desk.draft?.shots" size="tiny" secondary @click="guess">From the shots</NButton>
</template>

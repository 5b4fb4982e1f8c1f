<script setup lang="ts">
import { computed } from 'vue';
import type { MethodInfo } from '../../core/api/engine';
import { useSession } from '../stores/session';

const emit = defineEmits<{ choose: [example: MethodInfo['examples'][number]] }>();
const session = useSession();
const families = computed(() => {
  // Imaging is the main job, so it leads.
  const names = new Set(['Imaging', 'Velocity inversion', ...session.methods.map(({ family }) => family)]);
  const all = [...names].map((name) => ({
    name,
    examples: session.methods.filter(({ family }) => family === name).flatMap(({ examples }) => examples),
  }));
  return all.filter(({ examples }) => examples.length);
});
</script>

<template>
  <section v-for="{ name, examples } in families" :key="name" class="stack">
    <h3 class="caption">{{ name }}</h3>
    <div class="cards">
      <button
        v-for="example in examples"
        :key="example.name"
        class="card"
        :data-example="example.name"
        @click="emit('choose', example)"
      >
        <b>{{ example.title }}</b>
        <span class="muted small">{{ example.summary }}</span>
      </button>
    </div>
  </section>
</template>

<style scoped>
section {
  gap: 6px;
  margin-bottom: 8px;
}
</style>

<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <div class="empty grow">
    <h3>{{ title }}</h3>
    <p class="muted"><slot /></p>
    <div class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 8px;
  height: 100%;
  padding: 20px;
  text-align: center;
}
h3 {
  font-size: 14px;
  font-weight: 600;
}
p {
  max-width: 460px;
  overflow-wrap: anywhere;
}
.row {
  flex-wrap: wrap;
  justify-content: center;
}
</style>

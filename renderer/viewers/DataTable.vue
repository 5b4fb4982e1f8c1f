<script setup lang="ts">
import type { Table } from '../../core/data/outputs';
import { withUnit } from '../../core/data/quantities';
import { cellText } from '../../core/figure/table-panel';

const MOST_ROWS = 2000;

const props = defineProps<{ table: Table }>();
const isNumeric = (column: number): boolean => typeof props.table.rows[0]?.[column] === 'number';
</script>

<template>
  <div class="grow scroll">
    <table class="figures small">
      <thead>
        <tr>
          <th v-for="(heading, c) in table.columns" :key="c" :class="{ number: isNumeric(c) }">
            {{ withUnit(heading) }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, r) in table.rows.slice(0, MOST_ROWS)" :key="r">
          <td v-for="(cell, c) in row" :key="c" :class="{ number: isNumeric(c) }">{{ cellText(cell) }}</td>
        </tr>
      </tbody>
    </table>
    <p v-if="table.rows.length > MOST_ROWS" class="muted text">
      Export the table for its other {{ table.rows.length - MOST_ROWS }} rows.
    </p>
  </div>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
}
th,
td {
  padding: 3px 12px;
  border-bottom: 1px solid var(--rule);
  text-align: left;
}
th {
  position: sticky;
  top: 0;
  font-weight: 600;
  background: var(--panel);
}
.number {
  text-align: right;
}
</style>

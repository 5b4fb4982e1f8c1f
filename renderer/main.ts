import '@fontsource-variable/inter';
import 'splitpanes/dist/splitpanes.css';
import './style.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './App.vue';
import { showError } from './notices';

const app = createApp(App).use(createPinia());
// A call that the engine refuses rejects in whichever handler made it, and ends up here.
app.config.errorHandler = showError;
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  showError(event.reason);
});
app.mount('#app');

/** Messages name job keys, such as maxOffset. The window says what its form calls them. */
import type { FormSchema } from '../../core/data/form';
import { alternativesOf } from '../../core/data/form';

/** A word in camel case that is no part of a path or a longer key. */
const KEY = /(?<=^|\s)[a-z]+(?:[A-Z][a-z]*)+(?=[,;:.]?(?:\s|$))/g;

function titlesOf(schema: FormSchema, key: string): string[] {
  const { properties = {}, items } = schema;
  const inner = [...Object.values(properties), ...alternativesOf(schema), ...(items ? [items] : [])];
  return [properties[key]?.title ?? [], ...inner.map((one) => titlesOf(one, key))].flat();
}

/** A key is kept where it has no title, or several. */
export function inFormWords(message: string, schema: FormSchema = {}): string {
  return message.replace(KEY, (key) => {
    const [title, ...others] = new Set(titlesOf(schema, key));
    return title && !others.length ? `“${title}”` : key;
  });
}

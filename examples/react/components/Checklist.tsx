import { useId } from "react";

import styles from "./controls.module.css";
import { useStored } from "./use-stored";

export const client = "load";

export function Checklist({ name, items }: { name: string; items: string[] }) {
  const [done, setDone] = useStored<string[]>(`checklist:${name}`, []);
  const id = useId();
  const toggle = (item: string) => setDone(done.includes(item) ? done.filter((it) => it !== item) : [...done, item]);
  return (
    <fieldset className={styles.box}>
      <legend>
        {name}: {done.length} of {items.length}
      </legend>
      {items.map((item, index) => (
        <div className={styles.row} key={item}>
          <input id={id + index} type="checkbox" checked={done.includes(item)} onChange={() => toggle(item)} />
          <label htmlFor={id + index}>{item}</label>
        </div>
      ))}
    </fieldset>
  );
}

import * as Accordion from "@radix-ui/react-accordion";
import type { ReactNode } from "react";

import styles from "./controls.module.css";

interface Props {
  title: string;
  open?: boolean;
  children: ReactNode;
  footer?: ReactNode;
}

export default function Question({ title, open = false, children, footer }: Props) {
  return (
    <Accordion.Root className={styles.box} type="single" collapsible defaultValue={open ? title : undefined}>
      <Accordion.Item value={title}>
        <Accordion.Trigger className={styles.button}>{title}</Accordion.Trigger>
        <Accordion.Content className={styles.answer}>
          {children}
          {footer && <footer>{footer}</footer>}
        </Accordion.Content>
      </Accordion.Item>
    </Accordion.Root>
  );
}

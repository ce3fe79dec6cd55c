import type { ComponentProps } from "react";

/** Every link in markdown. One that leaves the site says where it goes. */
export default function Link({ href = "", children, ...rest }: ComponentProps<"a">) {
  const host = URL.canParse(href) ? new URL(href).hostname : "";
  return (
    <a href={href} rel={host ? "external" : undefined} {...rest}>
      {children}
      {host && <small> ({host})</small>}
    </a>
  );
}

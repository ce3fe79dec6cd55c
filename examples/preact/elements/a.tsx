export { default } from "../../react/elements/a";

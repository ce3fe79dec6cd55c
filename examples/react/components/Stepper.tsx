import { Component } from "react";

import styles from "./controls.module.css";

interface Props {
  label: string;
  start?: number;
}

export default class Stepper extends Component<Props, { count: number }> {
  state = { count: this.props.start ?? 0 };

  render() {
    return (
      <div className={styles.row} role="group" aria-label={this.props.label}>
        <span>{this.props.label}</span>
        <output>{this.state.count}</output>
        <button className={styles.button} onClick={() => this.setState(({ count }) => ({ count: count + 1 }))}>
          Add one
        </button>
      </div>
    );
  }
}

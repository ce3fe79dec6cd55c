import { AxisBottom } from "@visx/axis";
import { scaleBand, scaleLinear } from "@visx/scale";
import { Bar } from "@visx/shape";
import { useState } from "react";

const WIDTH = 480;
const HEIGHT = 160;
const AXIS_HEIGHT = 30;

export default function Chart({ title, values }: { title: string; values: Record<string, number> }) {
  const [chosen, choose] = useState<string>();
  const x = scaleBand({ domain: Object.keys(values), range: [0, WIDTH], padding: 0.3 });
  const y = scaleLinear({ domain: [0, Math.max(...Object.values(values))], range: [HEIGHT, 0] });
  return (
    <figure className="chart">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT + AXIS_HEIGHT}`} role="img" aria-label={title}>
        {Object.entries(values).map(([name, value]) => (
          <Bar
            key={name}
            x={x(name)}
            y={y(value)}
            width={x.bandwidth()}
            height={HEIGHT - y(value)}
            opacity={name === chosen ? 1 : 0.7}
            onPointerEnter={() => choose(name)}
          />
        ))}
        <AxisBottom scale={x} top={HEIGHT} stroke="currentColor" hideTicks tickLabelProps={{ fill: "currentColor" }} />
      </svg>
      <figcaption>{chosen ? `${chosen}: ${values[chosen]}` : title}</figcaption>
    </figure>
  );
}

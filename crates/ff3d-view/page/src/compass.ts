// The three little axes in the corner, which turn with the camera.

import { type Camera, Vector3 } from "three";

import { find } from "./dom";

const ARM = 28;
const compass = find("#compass", SVGSVGElement);
const arms = ["x", "y", "z"].map((name, index) => ({
  group: find(`.${name}`, SVGGElement, compass),
  axis: new Vector3().setComponent(index, ARM),
}));

export function turnCompass(camera: Camera): void {
  const toScreen = camera.quaternion.clone().invert();
  const turned = arms.map(({ group, axis }) => ({ group, tip: axis.clone().applyQuaternion(toScreen) }));
  for (const { group, tip } of turned.sort((far, near) => far.tip.z - near.tip.z)) {
    const line = find("line", SVGLineElement, group);
    line.x2.baseVal.value = -tip.x;
    line.y2.baseVal.value = tip.y;
    group.setAttribute("transform", `translate(${tip.x} ${-tip.y})`);
    compass.append(group);
  }
}

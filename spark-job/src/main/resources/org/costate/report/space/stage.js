// Panels that show scenes through one camera. One WebGL context serves the whole page.
import * as THREE from "three";
import { OrbitControls } from "three/OrbitControls.js";

const FIELD_OF_VIEW = 20;
const PIXELS = 2;
let renderer;

export function hasWebGl() {
  const canvas = document.createElement("canvas");
  const context = renderer ? null : canvas.getContext("webgl2", { antialias: true });
  if (context) renderer = new THREE.WebGLRenderer({ canvas, context });
  return Boolean(renderer);
}

/** Dragging in `element` turns the camera. */
export function stage(element, frame) {
  const camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW);
  camera.up.set(...frame.up);
  const orbit = new OrbitControls(camera, element);
  // The wheel alone scrolls the page.
  element.addEventListener("wheel", (event) => event.ctrlKey || event.shiftKey || event.stopPropagation(), { capture: true });
  let panels = [];
  let pending = false;
  orbit.addEventListener("change", () => {
    if (!pending) requestAnimationFrame(() => ((pending = false), render()));
    pending = true;
  });

  function render() {
    const distance = camera.position.distanceTo(orbit.target);
    Object.assign(camera, { near: distance / 20, far: distance + (400 * frame.whole.radius) / frame.radius });
    for (const { canvas, scene, lamp } of panels) {
      camera.aspect = canvas.width / canvas.height;
      camera.updateProjectionMatrix();
      lamp.position.set(0.3, 0.6, 1).applyQuaternion(camera.quaternion);
      renderer.setSize(canvas.width, canvas.height, false);
      renderer.render(scene, camera);
      const pen = canvas.getContext("2d");
      pen.drawImage(renderer.domElement, 0, 0);
      drawAxes(pen, camera);
    }
  }

  function lookAt({ centre, radius }) {
    const distance = (100 * radius) / frame.radius / Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
    orbit.target.set(...centre.map((coordinate, axis) => (100 * (coordinate - frame.centre[axis])) / frame.radius));
    camera.position.set(...frame.eye).setLength(0.86 * distance).add(orbit.target);
    orbit.update();
  }
  lookAt(frame);

  return {
    lookAt,
    /** Replaces the scenes by these lists of objects, and returns a canvas for each. */
    show(contents, width, height) {
      panels.forEach(({ scene }) => scene.traverse(release));
      panels = contents.map((objects) => {
        const lamp = new THREE.DirectionalLight("white", 1.35);
        const scene = new THREE.Scene().add(lamp, new THREE.AmbientLight("white", 1.9), ...objects);
        scene.background = new THREE.Color("white");
        const canvas = Object.assign(document.createElement("canvas"), { width: PIXELS * width, height: PIXELS * height });
        canvas.style.width = `${width}px`;
        return { canvas, scene, lamp };
      });
      render();
      return panels.map(({ canvas }) => canvas);
    },
  };
}

function release({ geometry, material }) {
  geometry?.dispose();
  material?.map?.dispose();
  material?.dispose();
}

function drawAxes(pen, camera) {
  const [x, y] = [38 * PIXELS, pen.canvas.height - 38 * PIXELS];
  Object.assign(pen, { font: `italic ${13 * PIXELS}px serif`, textAlign: "center", textBaseline: "middle", lineWidth: 1.2 * PIXELS });
  pen.fillStyle = "#ffffffcc";
  pen.fillRect(0, y - 38 * PIXELS, 76 * PIXELS, 76 * PIXELS);
  pen.fillStyle = pen.strokeStyle = "#1d2530";
  ["x", "y", "z"].forEach((name, axis) => {
    const tip = new THREE.Vector3().setComponent(axis, PIXELS).applyQuaternion(camera.quaternion.clone().invert());
    const beyond = 19 + (8 * PIXELS) / Math.max(0.3, Math.hypot(tip.x, tip.y));
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(x + 19 * tip.x, y - 19 * tip.y);
    pen.stroke();
    pen.fillText(name, x + beyond * tip.x, y - beyond * tip.y);
  });
}

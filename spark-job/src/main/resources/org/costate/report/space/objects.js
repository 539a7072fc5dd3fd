// The things in a scene. Scenes are measured in hundredths of the framing's radius, from its centre.
import { RED } from "chart/style.js";
import * as THREE from "three";
import { toCreasedNormals } from "three/BufferGeometryUtils.js";

export function objectMaker({ centre, radius }, colours) {
  const place = (point) => new THREE.Vector3(...point.map((coordinate, axis) => (100 * (coordinate - centre[axis])) / radius));
  const bytes = Uint8Array.from(colours.palette.flatMap(({ r, g, b }) => [r, g, b, 255]));
  const map = new THREE.DataTexture(bytes, colours.palette.length, 1);
  map.colorSpace = THREE.SRGBColorSpace;
  map.needsUpdate = true;

  /** Three corners make a triangle. Values become texture coordinates, so that they are interpolated, and not colours. */
  function geometry(corners, values) {
    const made = new THREE.BufferGeometry().setFromPoints(corners.map(place));
    if (values) made.setAttribute("uv", new THREE.Float32BufferAttribute(values.flatMap((value) => [colours.unit(value), 0.5]), 2));
    return made;
  }

  /** The pointer stops at it, and not at lines, arrows or dots. */
  const opaque = (mesh) => Object.assign(mesh, { userData: { opaque: true } });

  const behindLines = (units) => ({ polygonOffset: true, polygonOffsetFactor: units, polygonOffsetUnits: units });

  return {
    /** Unlit, so that its colours are those of the bar. */
    sheet: (corners, values) =>
      opaque(new THREE.Mesh(geometry(corners, values), new THREE.MeshBasicMaterial({ map, side: THREE.DoubleSide, ...behindLines(1) }))),

    /** Normals point out of the domain, so `cutAway` leaves only the far walls. */
    surface(corners, { values, color = "white", cutAway }) {
      const side = cutAway ? THREE.BackSide : THREE.DoubleSide;
      const material = new THREE.MeshLambertMaterial({ color, map: values ? map : null, side, ...behindLines(2) });
      return Object.assign(opaque(new THREE.Mesh(toCreasedNormals(geometry(corners, values), 0.7), material)), { renderOrder: -2 });
    },

    /** Lit mostly from one side, so that its form shows. */
    body(corners, color) {
      const material = new THREE.MeshLambertMaterial({ color, side: THREE.DoubleSide });
      const lamp = new THREE.HemisphereLight("white", "black", 1.2);
      return new THREE.Group().add(new THREE.Mesh(toCreasedNormals(geometry(corners), 0.9), material), lamp);
    },

    edges(box) {
      const bounds = new THREE.Box3(...[0, 1].map((end) => place(box.map((range) => range[end]))));
      return new THREE.Box3Helper(bounds, "#9aa4b0");
    },

    /** Those `ofWalls` are drawn before what is inside, so that the near ones do not cross it. */
    creases(corners, ofWalls) {
      const material = new THREE.LineBasicMaterial({ color: "#2b3440", depthWrite: !ofWalls });
      return Object.assign(new THREE.LineSegments(new THREE.EdgesGeometry(geometry(corners), 50), material), { renderOrder: -1 });
    },

    /** Of one colour, or else coloured by `valueAt`. */
    tube(line, thickness, { color, valueAt }) {
      const curve = new THREE.CatmullRomCurve3(line.map(place));
      const made = new THREE.TubeGeometry(curve, Math.ceil(line.length / 2), thickness, color ? 4 : 7);
      if (color) return new THREE.Mesh(made, new THREE.MeshBasicMaterial({ color }));
      const { uv } = made.attributes;
      const shades = line.map((point) => colours.unit(valueAt(point)));
      for (let k = 0; k < uv.count; k++) uv.setX(k, shades[Math.round(uv.getX(k) * (line.length - 1))]);
      return opaque(new THREE.Mesh(made, new THREE.MeshLambertMaterial({ map })));
    },

    /** From `tail` along a vector that is in the scene's units. */
    arrow(tail, vector, color) {
      const direction = new THREE.Vector3(...vector);
      const length = direction.length();
      const head = Math.min(4.5, 0.5 * length);
      const material = new THREE.MeshLambertMaterial({ color });
      const arrow = new THREE.Group().add(
        new THREE.Mesh(new THREE.CylinderGeometry(0.09 * head, 0.09 * head, length - head, 6).translate(0, (length - head) / 2, 0), material),
        new THREE.Mesh(new THREE.ConeGeometry(0.3 * head, head, 10).translate(0, length - head / 2, 0), material),
      );
      arrow.quaternion.setFromUnitVectors(new THREE.Vector3(0, 1, 0), direction.normalize());
      arrow.position.copy(place(tail));
      return arrow;
    },

    dots(points) {
      const ball = new THREE.SphereGeometry(1.1, 10, 8);
      const dots = new THREE.InstancedMesh(ball, new THREE.MeshLambertMaterial({ color: RED }), points.length);
      points.forEach((point, k) => dots.setMatrixAt(k, new THREE.Matrix4().setPosition(place(point))));
      return dots;
    },
  };
}

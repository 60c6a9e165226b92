import type { MapData } from "./map-data.ts";

type Point = [x: number, y: number];

const MOST_ZOOM = 200;
const MARGIN = 16;
/** In pixels: how near a song the pointer must be, how far a key moves, and how far a click may slip. */
const [REACH, STEP, SLIP] = [14, 40, 5];
const ARROWS: Record<string, Point> = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOM_KEYS: Record<string, number> = { "+": 1.5, "=": 1.5, "-": 1 / 1.5, "0": 0 };

export function showMap(element: HTMLElement): void {
  new SongMap(element).listen();
}

/** The view is kept in the URL's fragment, so that it is there again after a visit to a song. */
class SongMap {
  private readonly data: MapData;
  private readonly canvas: HTMLCanvasElement;
  private readonly tip: HTMLElement;
  private readonly groups: HTMLButtonElement[];
  private readonly pointers = new Map<number, Point>();
  private size: Point = [1, 1];
  private centre: Point = [0.5, 0.5];
  private zoom = 1;
  private hovered = -1;
  private onlyGroup = -1;
  private dragged = 0;
  private frame = 0;
  private saving?: ReturnType<typeof setTimeout>;

  constructor(private readonly element: HTMLElement) {
    this.data = JSON.parse(element.dataset.map ?? "");
    this.canvas = element.querySelector("canvas") as HTMLCanvasElement;
    this.tip = element.querySelector(".tip") as HTMLElement;
    this.groups = [...element.querySelectorAll<HTMLButtonElement>(".groups button")];
    const [x, y, zoom] = location.hash.slice(1).split(",").map(Number);
    if (zoom >= 1 && zoom <= MOST_ZOOM && Number.isFinite(x + y)) [this.centre, this.zoom] = [[x, y], zoom];
  }

  listen(): void {
    const { canvas, pointers } = this;
    new ResizeObserver(() => {
      this.size = [canvas.clientWidth, canvas.clientHeight];
      this.draw();
    }).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), [event.offsetX, event.offsetY]);
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
    canvas.addEventListener("pointerdown", ({ pointerId, offsetX, offsetY }) => {
      canvas.setPointerCapture(pointerId);
      if (pointers.size === 0) this.dragged = 0;
      pointers.set(pointerId, [offsetX, offsetY]);
    });
    canvas.addEventListener("pointermove", (event) => this.onMove(event));
    canvas.addEventListener("lostpointercapture", ({ pointerId }) => pointers.delete(pointerId));
    canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && this.hover(-1));
    canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      if (this.dragged > SLIP) return;
      // A finger cannot hover, so its first tap names the song and the second opens it.
      const song = this.nearest([offsetX, offsetY], REACH);
      if (song === this.hovered) this.open();
      else this.hover(song);
    });
    canvas.addEventListener("keydown", (event) => this.onKey(event));
    for (const button of this.element.querySelectorAll<HTMLElement>("[data-zoom]")) {
      button.addEventListener("click", () => this.zoomBy(Number(button.dataset.zoom), this.middle));
    }
    for (const [group, button] of this.groups.entries()) {
      button.addEventListener("click", () => {
        this.onlyGroup = this.onlyGroup === group ? -1 : group;
        for (const [at, each] of this.groups.entries()) each.ariaPressed = String(at === this.onlyGroup);
        this.draw();
      });
    }
  }

  private get middle(): Point {
    return [this.size[0] / 2, this.size[1] / 2];
  }

  private onMove({ pointerId, offsetX: x, offsetY: y }: PointerEvent): void {
    const last = this.pointers.get(pointerId);
    if (!last) {
      this.hover(this.nearest([x, y], REACH));
      return;
    }
    this.pointers.set(pointerId, [x, y]);
    this.dragged += Math.hypot(x - last[0], y - last[1]);
    const other = [...this.pointers].find(([id]) => id !== pointerId)?.[1];
    const gap = ([atX, atY]: Point): number => (other ? Math.hypot(atX - other[0], atY - other[1]) : 0) || 1;
    if (other) this.zoomBy(gap([x, y]) / gap(last), other);
    else if (this.dragged > SLIP) this.moveBy([x - last[0], y - last[1]]);
  }

  private onKey(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "Enter" && this.hovered >= 0) this.open();
    else if (key in ARROWS) this.moveBy([STEP * ARROWS[key][0], STEP * ARROWS[key][1]]);
    else if (key in ZOOM_KEYS) this.zoomBy(ZOOM_KEYS[key], this.middle);
    else if (key !== "Enter") return;
    event.preventDefault();
    this.hover(this.nearest(this.middle, Number.POSITIVE_INFINITY));
  }

  private scale(axis: number): number {
    return (this.size[axis] - 2 * MARGIN) * this.zoom;
  }

  private onScreen(place: readonly [number, number, ...unknown[]]): Point {
    const { centre, size } = this;
    return [(place[0] - centre[0]) * this.scale(0) + size[0] / 2, (place[1] - centre[1]) * this.scale(1) + size[1] / 2];
  }

  private moveBy(pixels: Point): void {
    this.centre = this.centre.map((at, axis) =>
      Math.min(1, Math.max(0, at - pixels[axis] / this.scale(axis))),
    ) as Point;
    this.hover(-1);
    this.draw();
    clearTimeout(this.saving);
    this.saving = setTimeout(() => this.save(), 200);
  }

  /** The point stays where it is. A factor of 0 shows the whole map. */
  private zoomBy(factor: number, point: Point): void {
    const before = this.zoom;
    this.zoom = Math.min(MOST_ZOOM, Math.max(1, before * factor));
    if (this.zoom === 1) this.centre = [0.5, 0.5];
    const growth = this.zoom === 1 ? 0 : this.zoom / before - 1;
    this.moveBy([growth * (this.middle[0] - point[0]), growth * (this.middle[1] - point[1])]);
  }

  private save(): void {
    history.replaceState(null, "", `#${[...this.centre, this.zoom].map((value) => Number(value.toFixed(4)))}`);
  }

  private nearest([x, y]: Point, reach: number): number {
    let best = -1;
    for (const [at, song] of this.data.songs.entries()) {
      if (this.onlyGroup >= 0 && song[2] !== this.onlyGroup) continue;
      const [songX, songY] = this.onScreen(song);
      const distance = Math.hypot(songX - x, songY - y);
      if (distance < reach) [best, reach] = [at, distance];
    }
    return best;
  }

  private hover(at: number): void {
    if (at === this.hovered) return;
    this.hovered = at;
    this.canvas.style.cursor = at < 0 ? "" : "pointer";
    this.tip.replaceChildren();
    this.draw();
    if (at < 0) return;
    const song = this.data.songs[at];
    const [x, y] = this.onScreen(song);
    this.tip.append(Object.assign(document.createElement("b"), { textContent: song[4] }), song[5]);
    const { offsetWidth: width, offsetHeight: height } = this.tip;
    this.tip.style.left = `${Math.max(0, Math.min(x - width / 2, this.size[0] - width))}px`;
    this.tip.style.top = `${y < height + REACH ? y + REACH : y - height - REACH}px`;
  }

  private open(): void {
    if (this.hovered < 0) return;
    this.save();
    location.assign(`/song?${new URLSearchParams({ id: this.data.songs[this.hovered][3] })}`);
  }

  private draw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.paint());
  }

  private paint(): void {
    const { canvas, data } = this;
    [canvas.width, canvas.height] = this.size.map((length) => Math.round(length * devicePixelRatio));
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const { color: ink, backgroundColor: paper, fontFamily } = getComputedStyle(this.element);
    const colours = this.groups.map((button) => getComputedStyle(button.children[0]).backgroundColor);
    const radius = Math.min(
      5,
      Math.max(1.3, 0.2 * this.zoom ** 0.4 * Math.sqrt((this.size[0] * this.size[1]) / data.songs.length) + 0.6),
    );
    const circle = (song: MapData["songs"][number], size: number): void => {
      pen.beginPath();
      pen.arc(...this.onScreen(song), size, 0, 2 * Math.PI);
    };
    for (const song of data.songs) {
      pen.globalAlpha = this.onlyGroup < 0 || song[2] === this.onlyGroup ? 0.75 : 0.06;
      pen.fillStyle = colours[song[2]];
      circle(song, radius);
      pen.fill();
    }
    Object.assign(pen, { globalAlpha: 1, font: `600 13px ${fontFamily}`, textAlign: "center", lineJoin: "round" });
    Object.assign(pen, { fillStyle: ink, strokeStyle: paper, lineWidth: 4 });
    const taken: [x: number, y: number, width: number][] = [];
    for (const label of data.labels) {
      const [[x, y], { width }] = [this.onScreen(label), pen.measureText(label[2])];
      if (taken.some((other) => 2 * Math.abs(other[0] - x) < other[2] + width + 8 && Math.abs(other[1] - y) < 16))
        continue;
      taken.push([x, y, width]);
      pen.strokeText(label[2], x, y);
      pen.fillText(label[2], x, y);
    }
    if (this.hovered < 0) return;
    Object.assign(pen, { strokeStyle: ink, lineWidth: 2 });
    circle(data.songs[this.hovered], radius + 3);
    pen.stroke();
  }
}

"""Write a made-up film in YUV4MPEG format: film.py sprites|landscape WIDTH HEIGHT FRAMES."""

import math
import random
import sys

Plane = list[list[float]]
SIDE = 256


def texture(rng: random.Random, roughness: float) -> Plane:
    """Fractal noise around zero, which repeats every SIDE pixels."""
    plane = [[0.0]]
    amplitude = 60.0
    while len(plane) < SIDE:
        size = len(plane)
        plane = [
            [
                (plane[y // 2][x // 2] + plane[(y + 1) // 2 % size][x // 2]
                 + plane[y // 2][(x + 1) // 2 % size]
                 + plane[(y + 1) // 2 % size][(x + 1) // 2 % size]) / 4
                + rng.uniform(-amplitude, amplitude)
                for x in range(2 * size)
            ]
            for y in range(2 * size)
        ]
        amplitude *= roughness
    return plane


def sample(plane: Plane, x: float, y: float) -> float:
    left, top = math.floor(x), math.floor(y)
    across, down = x - left, y - top
    upper, lower = plane[top % SIDE], plane[(top + 1) % SIDE]
    a, b = left % SIDE, (left + 1) % SIDE
    return ((upper[a] + (upper[b] - upper[a]) * across) * (1 - down)
            + (lower[a] + (lower[b] - lower[a]) * across) * down)


def sprites(ground: Plane, skin: Plane, width: int, height: int, time: int) -> Plane:
    """Discs that cross a drifting background, with a cut every 20 frames."""
    scene = time // 20
    rng = random.Random(scene)
    frame = [[sample(ground, x + 90 * scene + time / 3, y) for x in range(width)]
             for y in range(height)]
    for _ in range(9):
        centre_x = rng.uniform(0, width) + rng.uniform(-4, 4) * time
        centre_y = rng.uniform(0, height) + rng.uniform(-3, 3) * time
        radius, shade = rng.randint(8, 24), rng.uniform(-60, 60)
        for y in range(int(centre_y) - radius, int(centre_y) + radius):
            for x in range(int(centre_x) - radius, int(centre_x) + radius):
                if math.hypot(x - centre_x, y - centre_y) < radius:
                    frame[y % height][x % width] = shade + sample(skin, x - centre_x, y - centre_y)
    return frame


def landscape(ground: Plane, skin: Plane, width: int, height: int, time: int) -> Plane:
    """A camera that pans and zooms over clouds, hills and rippling water."""
    zoom = 1 - time / 250

    def pixel(x: int, y: int) -> float:
        if y > 0.75 * height:
            return sample(skin, x + 2 * math.sin(y / 3 + time / 2), 2 * y) / 2 - 30
        if y > height * (0.3 + 0.1 * math.sin((x + 2.6 * time) / 40)):
            return sample(skin, x * zoom + 2.6 * time, y * zoom)
        return 50 + sample(ground, x + 0.7 * time, 2 * y) / 2

    return [[pixel(x, y) for x in range(width)] for y in range(height)]


def main() -> None:
    scene = {"sprites": sprites, "landscape": landscape}[sys.argv[1]]
    width, height, frames = map(int, sys.argv[2:])
    rng = random.Random(sys.argv[1])
    ground, skin = texture(rng, 0.65), texture(rng, 0.8)
    out = sys.stdout.buffer
    out.write(f"YUV4MPEG2 W{width} H{height} F25:1 Ip A1:1 C420jpeg\n".encode())
    for time in range(frames):
        frame = scene(ground, skin, width, height, time)
        out.write(b"FRAME\n")
        for step, gain in ((1, 0.8), (2, 0.2), (2, -0.15)):
            out.write(bytes(
                max(16, min(235, int(127 + gain * value + 2 * rng.random())))
                for row in frame[::step] for value in row[::step]
            ))


if __name__ == "__main__":
    main()

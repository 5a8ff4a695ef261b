// The player's script is an ordinary loop. Its word `move` waits for the next frame, so the page never stalls, and
// fuel is the robot's battery. With a bundler, import from "fabris".
import { runAsync } from "../../../dist/index.js";

const SQUARES = 8;
const COINS_TO_WIN = 10;
const LIMITS = { fuel: 200_000, memoryBytes: 1 << 16, outputBytes: 1000, stackCells: 1000, callDepth: 100 };

const byId = (id) => document.getElementById(id);
const randomSquare = () => Math.floor(Math.random() * SQUARES);

function draw({ robot, coin, coins, speech }) {
  const field = byId("field").getContext("2d");
  const size = field.canvas.width / SQUARES;
  field.reset();
  for (const [{ x, y }, colour] of [
    [coin, "gold"],
    [robot, "deepskyblue"],
  ]) {
    field.fillStyle = colour;
    field.fillRect(x * size + 4, y * size + 4, size - 8, size - 8);
  }
  byId("status").textContent = `Coins: ${coins}\n${speech}`;
}

function placeCoin(robot) {
  const coin = { x: randomSquare(), y: randomSquare() };
  return coin.x === robot.x && coin.y === robot.y ? placeCoin(robot) : coin;
}

const words = {
  coin: {
    inputs: [],
    outputs: ["int", "int"],
    run() {
      const { robot, coin } = this.context;
      return [coin.x - robot.x, coin.y - robot.y];
    },
  },
  move: {
    async: true,
    inputs: ["int", "int"],
    outputs: ["bool"],
    async run(across, down) {
      const game = this.context;
      const step = (from, way) => Math.min(Math.max(from + Math.sign(way), 0), SQUARES - 1);
      game.robot = { x: step(game.robot.x, across), y: step(game.robot.y, down) };
      const hasFound = game.robot.x === game.coin.x && game.robot.y === game.coin.y;
      if (hasFound) Object.assign(game, { coins: game.coins + 1, coin: placeCoin(game.robot) });
      draw(game);
      await new Promise(requestAnimationFrame);
      return hasFound;
    },
  },
  say: {
    inputs: ["string"],
    outputs: [],
    run(text) {
      this.context.speech = text.slice(0, 80);
    },
  },
};

let round;

async function play() {
  round?.abort();
  const own = new AbortController();
  round = own;
  const robot = { x: 0, y: 0 };
  const game = { robot, coin: placeCoin(robot), coins: 0, speech: "" };
  const options = { file: "robot", words, context: game, limits: LIMITS, signal: own.signal };
  const { fault } = await runAsync(byId("script").value, options);
  if (round !== own) return;
  draw(game);
  const verdict = game.coins >= COINS_TO_WIN ? "You win." : "Too few coins.";
  const failure = fault?.limit === "fuel" ? "The battery is flat." : fault?.report;
  byId("status").append(`\n${own.signal.aborted ? "Stopped." : (failure ?? verdict)}`);
}

byId("start").onclick = play;
byId("stop").onclick = () => round?.abort();

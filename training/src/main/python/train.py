"""Trains one of the two networks of the blend on a file from `Examples`, and writes it as ONNX.

Usage: train.py depth|blend EXAMPLES UPDATES NETWORK
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from networks import STEPS, BlendNetwork, DepthNetwork, plain
from torch import Tensor, nn
from torch.nn import functional

UNIT = 2048  # what an example's shorts count
CELLS = 48
BLOCK_CELLS = 8  # a block of 32 pixels
TRUTHS = 4
SAMPLES = 6  # three channels at two pixels of a cell
BATCH = 8
HELD_OUT = 100
LEARNING_RATE = 5e-3
VISIBLE = 1.5 / 255
DEPTH_SHARE = 0.3  # of the loss, beside the picture's
LENS_SHARE = 0.1
MISLED = 0.5  # the share of the examples whose windows are misled


@dataclass(frozen=True)
class Task:
    """What a network sees and mixes. The depth network also tells the depth, and whether the lens is another."""

    cues: int
    candidates: int
    tells_depth: bool
    harm_cost: float  # an error above the photo's own counts this much more

    def network(self) -> nn.Module:
        return DepthNetwork() if self.tells_depth else BlendNetwork(self.cues, self.candidates)


TASKS = {
    "depth": Task(cues=196, candidates=16, tells_depth=True, harm_cost=2.0),
    "blend": Task(cues=37, candidates=3, tells_depth=False, harm_cost=0.7),
}


@dataclass(frozen=True)
class Batch:
    cues: Tensor
    steps: Tensor
    wrong_lens: Tensor
    truths: Tensor
    candidates: Tensor

    @staticmethod
    def of(examples: Tensor, task: Task, turn: int = 0) -> "Batch":
        """`turn` picks one of the eight ways to mirror and transpose them."""
        examples = examples.flip([axis for axis in (2, 3) if turn & (axis - 1)])
        planes = (examples.transpose(2, 3) if turn & 4 else examples).float() / UNIT
        roots = planes[:, task.cues + 2 :].reshape(len(planes), -1, SAMPLES, *planes.shape[2:])
        light = roots * roots.abs()
        cues = planes[:, : task.cues].contiguous(memory_format=torch.channels_last)
        return Batch(cues, planes[:, task.cues], planes[:, task.cues + 1], tone(light[:, :TRUTHS]), light[:, TRUTHS:])

    def errors(self, light: Tensor) -> Tensor:
        """Each block's mean squared error against the truth that it is nearest to."""
        squares = (tone(light)[:, None] - self.truths).square().mean(2)
        return functional.avg_pool2d(squares, BLOCK_CELLS).amin(1)

    def mixed(self, logits: Tensor) -> Tensor:
        return (logits[:, : self.candidates.shape[1]].softmax(1)[:, :, None] * self.candidates).sum(1)


def tone(light: Tensor) -> Tensor:
    """Close to the sRGB curve, with a slope that stays finite in the dark."""
    return 1.06 * (light.clamp(0, 1) + 0.002).sqrt().sqrt() ** 1.75


def loss_of(logits: Tensor, batch: Batch, task: Task) -> Tensor:
    before = (batch.errors(batch.candidates[:, -1]) + VISIBLE**2).sqrt()
    after = (batch.errors(batch.mixed(logits)) + VISIBLE**2).sqrt()
    # Large errors weigh more than small ones, as in a PSNR, but a dark or soft example still counts.
    scale = (before.mean((1, 2), keepdim=True) * before.mean()).sqrt()
    loss = ((after + task.harm_cost * (after - before).relu()) / scale).mean()
    if task.tells_depth:
        ladder = torch.arange(STEPS).view(1, -1, 1, 1)
        truth = (1 - (batch.steps[:, None].clamp(0, STEPS - 1) - ladder).abs()).relu()
        surprise = -(truth * logits[:, task.candidates : -1].log_softmax(1)).sum(1)
        loss = loss + DEPTH_SHARE * (surprise * (1 - batch.wrong_lens)).mean()
        loss = loss + LENS_SHARE * functional.binary_cross_entropy_with_logits(logits[:, -1], batch.wrong_lens)
    return loss


@torch.no_grad()
def report(network: nn.Module, examples: Tensor, task: Task) -> str:
    network.eval()
    batch = Batch.of(examples, task)
    logits = network(batch.cues)
    network.train()
    before, after = batch.errors(batch.candidates[:, -1]), batch.errors(batch.mixed(logits))
    gains = 10 * (before.mean((1, 2)) / after.mean((1, 2))).log10()
    harmed = (after > 1.26 * before + VISIBLE**2).float().mean((1, 2))
    right = batch.wrong_lens[:, 0, 0] == 0
    return (
        f"held out: loss {loss_of(logits, batch, task):.3f}, {gains[right].mean():+.2f} dB, {harmed[right].mean():.1%} harmed;"
        f" through a wrong lens {gains[~right].mean():+.2f} dB, {harmed[~right].mean():.1%} harmed"
    )


def mislead(windows: Tensor) -> None:
    """Lets the windows favour another example's depths too, in place.

    They read a PSF's finest structure, which a fitted lens model gets wrong more often than a made-up one.
    """
    chance, doubt = torch.rand(2, len(windows), 1, 1, 1)
    windows[:] = torch.where(chance < MISLED, torch.maximum(windows.roll(1, 0), windows - doubt), windows)


def train(task: Task, examples: Tensor, updates: int) -> nn.Module:
    network = task.network()
    for weights in network.parameters():
        if weights.dim() == 4:
            weights.data = weights.data.contiguous(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), LEARNING_RATE, weight_decay=0.15)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, LEARNING_RATE, updates, pct_start=0.08)
    for update in range(updates):
        batch = Batch.of(examples[torch.randint(len(examples) - HELD_OUT, (BATCH,))], task, update % 8)
        if task.tells_depth:
            mislead(batch.cues[:, :STEPS])
        with torch.autocast("cpu", torch.bfloat16):
            logits = network(batch.cues)
        optimiser.zero_grad()
        torch.autograd.backward(loss_of(logits.float().contiguous(), batch, task))
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        schedule.step()
        if (update + 1) % max(1, updates // 10) == 0:
            print(f"{update + 1} of {updates}: {report(network, examples[-HELD_OUT:], task)}", flush=True)
    network.eval()
    return network


def main(name: str, source: str, updates: str, target: str) -> None:
    task = TASKS[name]
    torch.manual_seed(1)
    torch.set_num_threads(1)
    planes = task.cues + 2 + SAMPLES * (TRUTHS + task.candidates)
    count = Path(source).stat().st_size // (2 * planes * CELLS * CELLS)
    shorts = np.memmap(source, "<i2", "c", shape=(count, planes, CELLS, CELLS))
    network = train(task, torch.from_numpy(shorts), int(updates))
    # OpenCV reads no free sizes, but runs a network of fixed size on any other.
    torch.onnx.export(
        plain(network).eval(),
        (torch.zeros(1, task.cues, CELLS, CELLS),),
        target,
        input_names=["cues"],
        output_names=["logits"],
        opset_version=11,
        dynamo=False,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])

"""The two networks. Both turn planes of cues into planes of logits."""

from itertools import pairwise

import torch
from torch import Tensor, nn
from torch.nn import functional

STEPS = 15

Planes = tuple[int, int]  # so many for each step, and then so many that the steps share


def convolution(inputs: int, outputs: int, side: int = 3, stride: int = 1) -> nn.Module:
    padding = (side - stride) // 2
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, side, stride, padding, bias=False), nn.BatchNorm2d(outputs), nn.ReLU()
    )


class UNet(nn.Module):
    """Each scale adds what the coarser one found."""

    def __init__(self, inputs: int, widths: tuple[int, ...], outputs: int) -> None:
        super().__init__()
        pairs = list(pairwise(widths))
        self.enter = convolution(inputs, widths[0], 1)
        self.down = nn.ModuleList(nn.Sequential(convolution(a, b, 2, 2), convolution(b, b)) for a, b in pairs)
        self.bottom = convolution(widths[-1], widths[-1])
        self.lift = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b in pairs)
        self.up = nn.ModuleList(convolution(a, a) for a, _ in pairs)
        self.leave = nn.Conv2d(widths[0], outputs, 1)

    def forward(self, cues: Tensor) -> Tensor:
        scales = [self.enter(cues)]
        for down in self.down:
            scales.append(down(scales[-1]))
        found = scales.pop()
        found = found + self.bottom(found)
        for lift, up in zip(self.lift[::-1], self.up[::-1], strict=True):
            found = scales.pop() + functional.interpolate(lift(found), scale_factor=2.0)
            found = found + up(found)
        logits: Tensor = self.leave(found)
        return logits


class AlongSteps(nn.Module):
    """A 1x1 convolution that treats all steps of depth alike.

    A step is made from itself, its neighbours and the mean of all. So what is learned of one depth holds for the others.
    """

    def __init__(self, inputs: Planes, outputs: Planes, columns: Tensor | None, rows: Tensor | None) -> None:
        """`columns` and `rows` put the planes into another order than all steps' first."""
        super().__init__()
        self.columns, self.rows = (slice(None) if order is None else order for order in (columns, rows))
        same = torch.eye(STEPS)
        before, after = torch.cat([same[:1], same[:-1]]), torch.cat([same[1:], same[-1:]])
        self.reach = torch.stack([same, before, after, torch.full_like(same, 1 / STEPS)])
        spread = (2 * inputs[0] + inputs[1]) ** -0.5
        self.steps = nn.Parameter(spread * torch.randn(outputs[0], inputs[0], 4) * torch.tensor([1.0, 0.4, 0.4, 0.4]))
        self.to_steps = nn.Parameter(0.5 * spread * torch.randn(outputs[0], inputs[1]))
        self.from_steps = nn.Parameter(spread * torch.randn(outputs[1], inputs[0]))
        self.shared = nn.Parameter(spread * torch.randn(outputs[1], inputs[1]))
        self.bias = nn.Parameter(torch.zeros(STEPS * outputs[0] + outputs[1]))

    def weights(self) -> Tensor:
        steps = torch.einsum("oik,kst->osit", self.steps, self.reach).flatten(2).flatten(0, 1)
        top = torch.cat([steps, self.to_steps.repeat_interleave(STEPS, 0)], 1)
        bottom = torch.cat([self.from_steps.repeat_interleave(STEPS, 1) / STEPS, self.shared], 1)
        return torch.cat([top, bottom])[self.rows][:, self.columns, None, None]

    def forward(self, planes: Tensor) -> Tensor:
        return functional.conv2d(planes, self.weights(), self.bias)

    def plain(self) -> nn.Module:
        weights = self.weights().detach()
        convolution = nn.Conv2d(weights.shape[1], weights.shape[0], 1)
        convolution.load_state_dict({"weight": weights, "bias": self.bias})
        return convolution


class DepthNetwork(nn.Module):
    """Gives the logits of the linear candidates and of the photo, then of the steps, and then of another lens."""

    CUES, FEATURES, LOGITS = (12, 16), (4, 20), (2, 2)

    def __init__(self) -> None:
        super().__init__()
        by_steps, features = STEPS * self.CUES[0], STEPS * self.FEATURES[0] + self.FEATURES[1]
        # Two shared cues follow the first steps, and one shared logit each set of steps.
        cues = torch.tensor([*range(STEPS), by_steps, by_steps + 1, *range(STEPS, by_steps)])
        cues = torch.cat([cues, torch.arange(by_steps + 2, by_steps + self.CUES[1])])
        logits = torch.tensor([*range(STEPS), 2 * STEPS, *range(STEPS, 2 * STEPS), 2 * STEPS + 1])
        self.features = nn.Sequential(
            AlongSteps(self.CUES, self.FEATURES, cues, None), nn.BatchNorm2d(features), nn.ReLU()
        )
        self.context = UNet(features, (32, 40, 48, 48), len(logits))
        self.of_cues = AlongSteps(self.CUES, self.LOGITS, cues, logits)
        self.of_features = AlongSteps(self.FEATURES, self.LOGITS, None, logits)
        for weights in (*self.of_cues.parameters(), *self.of_features.parameters()):
            nn.init.zeros_(weights)

    def forward(self, cues: Tensor) -> Tensor:
        features = self.features(cues)
        logits: Tensor = self.context(features) + self.of_cues(cues) + self.of_features(features)
        return logits


class BlendNetwork(nn.Module):
    """Gives a logit for each candidate."""

    def __init__(self, cues: int, candidates: int) -> None:
        super().__init__()
        self.context = nn.Sequential(convolution(cues, 32, 1), UNet(32, (16, 24, 32), candidates))
        self.of_cues = nn.Conv2d(cues, candidates, 1)
        nn.init.zeros_(self.of_cues.weight)

    def forward(self, cues: Tensor) -> Tensor:
        logits: Tensor = self.context(cues) + self.of_cues(cues)
        return logits


def plain(module: nn.Module) -> nn.Module:
    """The same network in ordinary convolutions, for ONNX."""
    if isinstance(module, AlongSteps):
        return module.plain()
    for name, child in module.named_children():
        setattr(module, name, plain(child))
    return module

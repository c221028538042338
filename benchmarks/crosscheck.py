"""Try the book's plans on Sionna's 3GPP TR 38.901 channel: `make crosscheck`.

The package supplies the layouts and the planned powers. The beams, the interference
and the rates are worked out here, from channel vectors. The method is described in
book/standard-channel.md, and the run fails if it disagrees with that page's tables.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincinv

import flexsector as fs
from flexsector import leakage, mimo

Array: TypeAlias = NDArray[Any]

PAGE = Path(__file__).parents[1] / "book/standard-channel.md"
CELL, BINS, SIZE, PER_BIN = fs.Cell(), 30, 100, 200
ACCURACY_DB, CAP = 20, 8
ERROR = 10 ** (-ACCURACY_DB / 10)
EQUAL: dict[str, Any] = {"rotation": 0, "antennas": [SIZE] * 3}
rng = np.random.default_rng(1)

# One pool of users serves every rotation, since its bins count from the rotation.
degrees = (np.arange(BINS * PER_BIN) + 0.5) * 360 / (BINS * PER_BIN)
metres = fs.drop_distances(len(degrees), CELL, rng=rng)
noise_w = CELL.noise_w / fs.path_gain(metres, CELL)
facing, serving = np.array([60, 180, 300]), (degrees // 120).astype(int)
is_own = serving[:, None] == range(3)


def pattern(beam: str) -> Array:
    return leakage.beam_gain(beam, degrees[:, None] - facing, 3)


def fades(*shape: int) -> Array:
    parts = rng.standard_normal((*shape, 2), np.float32) * np.float32(0.5**0.5)
    return parts.view(np.complex64)[..., 0]


def street_canyon() -> Array:
    """Draw UMi channels by user, array and antenna, with a mean power of 1."""
    import torch
    from sionna.phy import config
    from sionna.phy.channel.tr38901 import PanelArray, UMi

    config.seed = int(rng.integers(2**31))
    phone = PanelArray(1, 1, "single", "V", "omni", CELL.carrier_hz)
    line = PanelArray(1, SIZE, "single", "V", "38.901", CELL.carrier_hz)
    model = UMi(CELL.carrier_hz, "low", phone, line, "downlink", False, False)
    east, north = (
        metres * np.cos(np.radians(degrees)),
        metres * np.sin(np.radians(degrees)),
    )
    phones = np.column_stack([east, north, np.full_like(east, 1.5)])
    masts = np.tile([0, 0, CELL.height_m + 1.5], (20, 3, 1))
    tilts = np.tile(np.radians([[yaw, 16, 0] for yaw in facing]), (20, 1, 1))
    still, indoors, drawn = np.zeros((20, 1, 3)), torch.zeros(20, 1).bool(), []
    for places in phones.reshape(-1, 20, 1, 3):  # each user has a street of their own
        given = (torch.tensor(x).float() for x in (places, masts, still, tilts, still))
        model.set_topology(*given, in_state=indoors, los="random")
        paths, _ = model(num_time_samples=1, sampling_frequency=1.0)
        drawn.append(paths.sum(dim=(-1, -2))[:, 0, 0].cpu().numpy())
    channels = np.concatenate(drawn)
    return np.asarray(channels / np.sqrt(np.mean(abs(channels) ** 2)))


def ideal(channels: Array) -> Array:
    """Silence the other arrays, and make the mean gain 3 in every direction."""
    own = (channels * is_own[..., None]).reshape(BINS, -1, 3, SIZE)
    mean = np.mean(abs(own) ** 2, axis=(1, 2, 3), keepdims=True)
    return np.asarray(own / np.sqrt(mean)).reshape(channels.shape)


def beams(estimates: Array) -> Array:
    """Return a unit column for each row, with nulls on all the other rows."""
    rows = estimates.astype(complex)
    weights = np.linalg.solve(rows @ rows.conj().mT, rows).conj().mT
    return np.asarray(weights / np.linalg.norm(weights, axis=-2, keepdims=True))


def estimate(true: Array) -> Array:
    power = np.mean(abs(true) ** 2, axis=-1, keepdims=True)
    return np.asarray(true + np.sqrt(ERROR * power) * fades(*true.shape))


def orthogonal(channels: Array, layout: Array, nulls: bool, blocks: int) -> float:
    """Return the rate of 99 % of users, with one from each sector on each block."""
    gains = pattern("3gpp")
    plan = leakage.evaluate(layout, CELL, "3gpp", **EQUAL, null_db=ACCURACY_DB * nulls)
    heard_w = np.where(is_own, 0, gains) @ plan.sector_power_w * ERROR**nulls
    unit_w = (noise_w + heard_w) / (gains[is_own] * SIZE * CELL.fade_threshold)
    chances = np.repeat(layout, PER_BIN) * is_own.T
    who = np.array([rng.choice(len(p), blocks, p=p / p.sum()) for p in chances]).T
    # A sector holds a Poisson count. A user's own sector holds them too.
    others = rng.poisson(plan.loads, who.shape)
    true = channels[who].swapaxes(1, 2)  # by block, array, user and antenna
    if nulls:
        weights = beams(estimate(true))[:, range(3), :, range(3)].swapaxes(0, 1)
    else:
        weights = true[:, range(3), range(3)].conj()
        weights /= np.linalg.norm(weights, axis=-1, keepdims=True)
    reach = abs(np.einsum("bmkn,bmn->bmk", true, weights)) ** 2
    signal_w = unit_w[who] * (2 ** (plan.rate * (others + 1)) - 1)
    sent_w = unit_w[who] * (2 ** (plan.rate * others) - 1)
    interference_w = np.einsum("bm,bmk->bk", sent_w, reach * (1 - np.eye(3)))
    sinr = signal_w * reach.diagonal(0, 1, 2) / (noise_w[who] + interference_w)
    rates = np.minimum(np.log2(1 + sinr), CAP if nulls else np.inf) / (others + 1)
    shares = np.broadcast_to(plan.loads, rates.shape)
    return float(np.quantile(rates, 0.01, weights=shares, method="inverted_cdf"))


def zero_forcing(channels: Array, layout: Array, beam: str, afresh: bool) -> float:
    """Return the rate of 99 % of users, when all are served at once."""
    gains = pattern(beam)
    plan = mimo.evaluate(layout, CELL, beam, **EQUAL, accuracy_db=ACCURACY_DB)
    heard_w = np.where(is_own, 0, gains) @ plan.sector_power_w
    need_w = (1 + ERROR) * (noise_w + heard_w) / gains[is_own]
    need_w += ERROR * plan.sector_power_w[serving]
    chances, rates = np.repeat(layout, PER_BIN) / layout.sum() / PER_BIN, []
    for _ in range(1000):
        who = rng.choice(len(chances), rng.poisson(layout.sum()), False, chances)
        reach, sent_w = np.zeros((len(who), len(who))), np.zeros(len(who))
        for m, own in enumerate(is_own[who].T):
            if own.sum() <= SIZE:
                true = channels[who, m]
                reach[:, own] = abs(true @ beams(estimate(true[own]))) ** 2
                sure = gammaincinv(SIZE - own.sum() + 1, CELL.outage / 2)
                sent_w[own] = (2**plan.rate - 1) * need_w[who[own]] / sure
        gain = reach.diagonal().copy()
        reach -= np.diag(gain)
        if afresh and gain.all():  # max-min power control, within the budget
            costs = (reach + noise_w[who, None] / CELL.budget_w) / gain[:, None]
            values, vectors = np.linalg.eig(costs)
            best = abs(vectors[:, values.real.argmax()])
            sent_w = CELL.budget_w * best / best.sum()
        rates.append(np.log2(1 + gain * sent_w / (noise_w[who] + reach @ sent_w)))
    return float(np.quantile(np.concatenate(rates), 0.01))


def papers_cell(umi: Array) -> Iterator[str]:
    both = iid, _ = [fades(*umi.shape) * pattern("3gpp")[..., None] ** 0.5, umi]
    turned = [np.roll(fs.hotspot_users(), -rotation) for rotation in (0, 5)]

    def row(name: str, digits: int, *columns: list[float]) -> str:
        pairs = (", ".join(f"{x:.{digits}f}" for x in pair) for pair in columns)
        return f"| {name} | {' | '.join(pairs)} |"

    for name, nulls in ("OMA", False), ("OMA, with nulls and a cap", True):
        more: dict[str, Any] = {"null_db": ACCURACY_DB, "ceiling": CAP} if nulls else {}
        book = [leakage.evaluate(x, CELL, "3gpp", **EQUAL, **more).rate for x in turned]
        found = ([orthogonal(h, x, nulls, 30_000) for x in turned] for h in both)
        yield row(name, 3, book, *found)
    known: dict[str, Any] = EQUAL | {"accuracy_db": ACCURACY_DB, "rng": rng}
    for name, beam, afresh, pools in [
        ("Zero-forcing, ideal sectors", "ideal", False, [ideal(iid), ideal(umi)]),
        ("Zero-forcing", "3gpp", False, both),
        ("Zero-forcing, powers from the true channels", "3gpp", True, both),
    ]:
        book = [
            mimo.simulate(x, CELL, beam, **known).rate for x in turned if not afresh
        ]
        found = ([zero_forcing(h, x, beam, afresh) for x in turned] for h in pools)
        yield row(name, 1, book, *found)


def random_layouts(umi: Array) -> Iterator[str]:
    layouts = fs.random_hotspot_users(100, rng=rng)
    papers = fs.solve(layouts, CELL, allocation="equal", exact_mean=True).rotation
    for name, nulls in ("OMA", False), ("OMA, with nulls and a cap", True):
        more: dict[str, Any] = {"null_db": ACCURACY_DB, "ceiling": CAP} if nulls else {}
        ours = leakage.solve(layouts, CELL, "3gpp", allocation="equal", **more).rotation
        rates = np.zeros((3, len(layouts)))
        for k, layout in enumerate(layouts):
            for scheme, turn in enumerate([0, papers[k], ours[k]]):
                rates[scheme, k] = orthogonal(umi, np.roll(layout, -turn), nulls, 3000)
        ratios = rates[1:].mean(axis=1, keepdims=True) / rates[0].mean()
        errors = (rates[1:] - ratios * rates[0]).std(axis=1, ddof=1) / rates[0].mean()
        spreads = 196 * errors / len(layouts) ** 0.5
        gains = zip(100 * ratios[:, 0] - 100, spreads, strict=True)
        yield f"| {name} | {' | '.join(f'{x:+.0f} ± {e:.0f} %' for x, e in gains)} |"


def agree(found: str, printed: str) -> bool:
    """Allow for other random numbers: a fifth of a value, or two in its last digit."""
    new, old = (
        re.findall(r"[+-]?\d[\d.]*", x.replace("−", "-")) for x in (found, printed)
    )
    return len(new) == len(old) and all(
        abs(float(a) - float(b))
        <= max(abs(float(b)) / 5, 2.1 / 10 ** len(b.partition(".")[2]))
        for a, b in zip(new, old, strict=True)
    )


def main() -> None:
    print(f"Drawing the channels of {len(degrees)} users", flush=True)
    umi, wrong = street_canyon(), 0
    printed = re.findall(r"^\| (?:OMA|Zero).*", PAGE.read_text("utf-8"), re.M)
    for table in papers_cell, random_layouts:
        for row in table(umi):
            same = agree(row, printed.pop(0) if printed else "")
            print(row, "" if same else f"<- not as in {PAGE.name}", flush=True)
            wrong += not same
    sys.exit(wrong)


if __name__ == "__main__":
    main()

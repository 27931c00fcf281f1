"""The rules of docs/policies.md once more, on a plain array and with no regard for speed."""
from dataclasses import dataclass


@dataclass
class Page:
    name: str
    frame: int
    loaded: int
    last_use: int
    counter: int
    r: bool = False
    m: bool = False
    used: int = 0
    uses: int = 0


class Model:
    def __init__(self, options, string):
        self.options, self.policy = options, options["policy"]
        self.future = [word.rstrip("w") for word in string.split() if word != "|"]
        self.pages, self.loaded = [], []
        self.hand = self.now = self.writes = 0
        for word in string.split():
            if word != "|":
                self.refer(word.rstrip("w"), word.endswith("w"))
            if word == "|" or (options.get("tick") and self.now % options["tick"] == 0):
                self.tick()

    def refer(self, name, is_write):
        self.now += 1
        page = next((page for page in self.pages if page.name == name), None)
        if page:
            page.r = True
            self.loaded.append(None)
        else:
            page = self.load(name)
            self.loaded.append(page.frame)
        page.m |= is_write
        page.used, page.uses = self.now, page.uses + 1

    def load(self, name):
        frame = len(self.pages)
        if frame == self.options["frames"]:
            victim = self.choose()
            frame, self.hand = victim.frame, (victim.frame + 1) % len(self.pages)
            self.writes += victim.m
        counter = 3 if self.policy == "aged-clock" else 0
        if self.options.get("age_start") == "ones":
            counter = 2 ** self.options["age_bits"] - 1
        page = Page(name, frame, self.now, self.now, counter, bool(self.options.get("load_r")))
        self.pages[frame:frame + 1] = [page]
        return page

    def tick(self):
        for page in self.pages if "tick" in self.options else []:
            if self.policy == "aging":
                page.counter = page.counter >> 1 | page.r << self.options["age_bits"] - 1
            else:
                page.counter += page.r
            page.last_use = self.now if page.r else page.last_use
            page.r = False

    def choose(self):
        lowest = {
            "opt": lambda page: -self.next_use(page),
            "fifo": lambda page: page.loaded,
            "lifo": lambda page: -page.loaded,
            "lru": lambda page: page.used,
            "mru": lambda page: -page.used,
            "lfu": lambda page: (page.uses, self.tie(page, page.loaded)),
            "mfu": lambda page: (-page.uses, self.tie(page, page.loaded)),
            "nru": lambda page: 2 * page.r + page.m,
            "nfu": lambda page: page.counter,
            "aging": lambda page: page.counter,
        }
        if self.policy in lowest:
            return min(self.by_ties(self.pages), key=lowest[self.policy])
        return getattr(self, self.policy.replace("-", "_"))()

    def tie(self, page, otherwise=0):
        return {"fifo": page.loaded, "lru": page.used}.get(self.options.get("ties"), otherwise)

    def by_ties(self, pages):
        return sorted(pages, key=self.tie)

    def next_use(self, page):
        try:
            return self.future.index(page.name, self.now)
        except ValueError:
            return len(self.future)

    def turn(self):
        return self.pages[self.hand:] + self.pages[:self.hand]

    def clock(self):
        for page in 2 * self.turn():
            if not page.r:
                return page
            page.r = False

    def enhanced_clock(self):
        while True:
            for page in self.turn():
                if not page.r and not page.m:
                    return page
            for page in self.turn():
                if not page.r:
                    return page
                page.r = False

    def two_hand(self):
        spread = self.options["spread"] or len(self.pages) // 2
        for page in 2 * self.turn():
            self.pages[(page.frame + spread) % len(self.pages)].r = False
            if not page.r:
                return page

    def aged_clock(self):
        for page in 22 * self.turn():
            if not page.r and not page.counter:
                return page
            page.r, page.counter = False, min(page.counter + 3, 20) if page.r else page.counter - 1

    def is_old(self, page):
        return not page.r and self.now - page.last_use > self.options["tau"]

    def ws(self):
        for page in self.pages:
            page.last_use = self.now if page.r else page.last_use
        pages = self.by_ties(self.pages)
        idle = sorted((page for page in pages if not page.r), key=lambda page: page.last_use)
        clean = [page for page in pages if not page.m]
        return [*filter(self.is_old, pages), *idle, *clean, *pages][0]

    def wsclock(self):
        seen, written = self.turn()[:self.options["scan"]], []
        for page in seen:
            if page.r:
                page.r, page.last_use = False, self.now
            elif self.is_old(page) and not page.m:
                return page
            elif self.is_old(page):
                page.m = False
                self.writes += 1
                written.append(page)
        fallbacks = {"oldest": sorted(self.by_ties(seen), key=lambda page: (page.last_use, page.m)),
                     "clean": [page for page in seen if not page.m], "current": []}
        return [*written, *fallbacks[self.options["fallback"]], *seen][0]


def sieve_victims(pages, frames):
    """SIEVE as its paper gives it. The queue has the oldest page first."""
    queue, visited, hand, victims = [], set(), 0, []
    for page in pages:
        if page in queue:
            visited.add(page)
            continue
        if len(queue) == frames:
            while queue[hand] in visited:
                visited.remove(queue[hand])
                hand = (hand + 1) % frames
            victims.append(queue.pop(hand))
            hand = hand if hand < len(queue) else 0
        queue.append(page)
    return victims


def arc_victims(pages, c):
    """ARC, case by case as its paper gives it. Each list has its least recent page first."""
    t1, t2, b1, b2, p, victims = [], [], [], [], 0, []

    def replace(page):
        from_t1 = t1 and (len(t1) > p or (page in b2 and len(t1) == p))
        victims.append((t1 if from_t1 else t2).pop(0))
        (b1 if from_t1 else b2).append(victims[-1])

    for page in pages:
        home = next((each for each in (t1, t2, b1, b2) if page in each), None)
        if home is b1:
            p = min(c, p + max(1, len(b2) // len(b1)))
            replace(page)
        elif home is b2:
            p = max(0, p - max(1, len(b1) // len(b2)))
            replace(page)
        elif home is None and len(t1) == c:
            victims.append(t1.pop(0))
        elif home is None and len(t1 + b1) == c:
            b1.pop(0)
            replace(page)
        elif home is None and len(t1 + t2 + b1 + b2) >= c:
            if len(t1 + t2 + b1 + b2) == 2 * c:
                b2.pop(0)
            replace(page)
        if home:
            home.remove(page)
        (t1 if home is None else t2).append(page)
    return victims

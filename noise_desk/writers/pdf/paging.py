"""What goes on which page. A heading stays with what follows, and no page is left nearly empty."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import islice, pairwise, starmap, takewhile

from msgspec import Struct, field
from reportlab import platypus

from noise_desk.document.blocks import Start
from noise_desk.writers.pdf.blocks import Title

_SCALES = (0.95, 0.9)  # by which a few lines too many are got onto the page
_NEARLY_EMPTY = 0.3
_LEAST_AFTER_HEADING = 60.0

Story = list[platypus.Flowable]


class Page(Struct):
    placed: list[tuple[platypus.Flowable, float]] = field(default_factory=list)  # with the depth of its lower edge
    scale: float = 1.0

    @property
    def filled(self) -> float:
        return self.placed[-1][1] if self.placed else 0


def pages_of(story_at: Callable[[float], Story], width: float, height: float) -> list[Page]:
    """Of a part that starts a page, with those that follow on. `story_at` sets it at a width."""
    pages, tail = _filled(story_at(width), width, height)
    if len(pages) < 2 or pages[-1].filled > _NEARLY_EMPTY * height:
        return pages
    for scale in _SCALES if len(pages) == 2 else ():
        if sum(page.filled for page in pages) * scale < 1.04 * height:
            smaller, _ = _filled(story_at(width / scale), width / scale, height / scale)
            if len(smaller) == 1:
                return [Page(smaller[0].placed, scale)]
    shorter = pages[-2].filled + pages[-1].filled - (_NEARLY_EMPTY + 0.03) * height
    evened, _ = _filled(tail, width, height, first_height=max(shorter, height / 2))
    return [*pages[:-2], *(evened if len(evened) == 2 else _filled(tail, width, height)[0])]


def _filled(story: Story, width: float, height: float, first_height: float | None = None) -> tuple[list[Page], Story]:
    """Also returns the story from the last page but one."""
    waiting, tails = deque(story), deque[Story](maxlen=2)
    pages: list[Page] = []
    while waiting:
        tails.append(list(waiting))
        pages.append(_next_page(waiting, width, first_height if first_height and not pages else height))
    return pages, tails[0]


def _next_page(waiting: deque[platypus.Flowable], width: float, height: float) -> Page:
    page = Page()
    while waiting:
        flowable = waiting[0]
        if isinstance(flowable, platypus.PageBreak):
            waiting.popleft()
            if page.placed:
                return page
            continue
        top = page.filled + _gap(page.placed[-1][0], flowable) if page.placed else 0
        if page.placed and isinstance(flowable, Title) and _least_room(waiting, width, height) > height - top:
            break
        if (own := flowable.wrap(width, height - top)[1]) <= height - top:
            page.placed.append((waiting.popleft(), top + own))
            continue
        if height - top > _LEAST_AFTER_HEADING / 2 and len(pieces := flowable.split(width, height - top)) > 1:
            waiting.popleft()
            waiting.extendleft(reversed(pieces[1:]))
            page.placed.append((pieces[0], top + pieces[0].wrap(width, height)[1]))
            return page
        if all(isinstance(each, Title) for each, _ in page.placed):  # it fits no page, and is made smaller
            page.placed.append((waiting.popleft(), top + flowable.wrap(width, 100 * height)[1]))
            page.scale = min(height / page.filled, 1)
            return page
        break
    while waiting and len(page.placed) > 1 and isinstance(page.placed[-1][0], Title):
        waiting.appendleft(page.placed.pop()[0])
    return page


def _gap(above: platypus.Flowable, below: platypus.Flowable) -> float:
    return float(max(above.getSpaceAfter(), below.getSpaceBefore()))


def _least_room(waiting: Iterable[platypus.Flowable], width: float, height: float) -> float:
    """For the heading that comes next. A part that is to stay whole needs its height, unless it fits no page."""
    title, *following = islice(waiting, 60)
    if not isinstance(title, Title) or title.start is not Start.WHOLE:
        return _LEAST_AFTER_HEADING
    own = [title, *takewhile(lambda each: not (isinstance(each, Title) and each.start), following)]
    needed = sum(each.wrap(width, height)[1] for each in own) + sum(starmap(_gap, pairwise(own)))
    return needed if needed < height else height / 3

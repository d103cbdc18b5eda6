"""Records a job as a video, a GIF or numbered PNG files."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

import av

from beeball.core.errors import JobFailed
from beeball.core.files.output import draft_for, publish
from beeball.core.types import Array
from beeball.core.workers import Pool, open_pool
from beeball.export.frame_source import Frame
from beeball.export.job import Job, Recording
from beeball.export.video.encoders import GifEncoder, encode, encoder_settings
from beeball.export.video.joining import Joiner
from beeball.export.video.png_sequence import SequenceEncoder, frames_on_disk, unused_pattern
from beeball.export.video.scheduling import default_workers, encoded_parts


def record_video(job: Job, keep_going: Callable[[], bool]) -> Recording:
    with draft_for(job.path) as draft, pool_for(job) as pool:
        frames = write_video(job, draft, pool, keep_going)
        return Recording(publish(draft, job.final_name(frames == job.frames)), frames)


def record_gif(job: Job, keep_going: Callable[[], bool]) -> Recording:
    with draft_for(job.path) as draft, _reporting_encoder_errors(job):
        encoder = GifEncoder(draft, encoder_settings(job), job.playlist.provenance)
        frames = encode(_pictures(job), encoder, job.transparent, keep_going)
        return Recording(publish(draft, job.final_name(frames == job.frames)), frames)


def record_sequence(job: Job, keep_going: Callable[[], bool]) -> Recording:
    with draft_for(job.path) as draft:
        sequence = SequenceEncoder(draft, job.transparent, job.playlist.title, job.playlist.provenance)
        frames = encode(_pictures(job), sequence, job.transparent, keep_going)
        pattern = job.path
        if frames < job.frames and frames_on_disk(pattern):
            pattern = unused_pattern(pattern.with_stem(f"{pattern.stem}-partial"))
        return Recording(sequence.publish(pattern if job.force else unused_pattern(pattern), job.frames), frames)


def pool_for(job: Job) -> AbstractContextManager[Pool | None]:
    return open_pool(1 if job.cluster else job.workers or default_workers(job), job.cluster)


def write_video(
    job: Job,
    file: Path,
    pool: Pool | None,
    keep_going: Callable[[], bool],
    observe: Callable[[Frame], None] = lambda _: None,
) -> int:
    """Write one file, and return how many frames it holds."""
    with _reporting_encoder_errors(job):
        joiner = Joiner(file, job)
        try:
            for part, sound in encoded_parts(job, pool, keep_going, observe):
                joiner.add(part, sound)
            joiner.finish()
        finally:
            with suppress(OSError, av.FFmpegError):  # the first error is the one to report
                joiner.close()
    return joiner.frames


def _pictures(job: Job) -> Iterator[Array]:
    return job.frame_source().pictures(map(job.time_of, range(job.frames)))


@contextmanager
def _reporting_encoder_errors(job: Job) -> Iterator[None]:
    try:
        yield
    except av.FFmpegError as error:
        if isinstance(error, OSError):  # such as a full disk, which has its own message
            raise
        raise JobFailed(f"{job.path} could not be encoded ({error.strerror}). Try another size or format.") from None

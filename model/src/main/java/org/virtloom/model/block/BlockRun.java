package org.virtloom.model.block;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Text;

/**
 * The facts about a block job that were collected while it ran.
 *
 * @param copy where a copy wrote
 */
public record BlockRun(BlockJob.Kind kind, BackingChain before, Optional<Disks.Image> copy, boolean wasReady) {
    public static BlockRun of(BlockPlan plan) {
        return new BlockRun(
                plan.kind(),
                plan.chain(),
                Optional.of(plan.written()).filter(image -> plan instanceof BlockPlan.Copy),
                false);
    }

    public static BlockRun of(BlockJob found) {
        return new BlockRun(found.kind(), found.chain(), Optional.empty(), false).after(found);
    }

    public String disk() {
        return before.target();
    }

    /** Whether a status belongs to this job, and not to a job that was started later. */
    public boolean isSeenIn(BlockJob reading) {
        return reading.kind() == kind
                && reading.chain().active().source().equals(before.active().source())
                && (copy.isEmpty()
                        || reading.chain().mirror().stream()
                                .allMatch(mirror -> HostPaths.normal(
                                                mirror.image().source())
                                        .equals(HostPaths.normal(copy.get().source()))));
    }

    public BlockRun after(BlockJob reading) {
        Optional<Disks.Image> written =
                reading.chain().mirror().map(BackingChain.Mirror::image).filter(image -> kind == BlockJob.Kind.COPY);
        return new BlockRun(kind, before, copy.or(() -> written), wasReady || reading.isReady());
    }

    /**
     * Works out the outcome from the domain XML, because libvirt reports a copy as "completed" with or without a pivot.
     * The outcome's value is the images that are no longer used, upper ones first.
     *
     * @param now the domain XML, read after the job ended
     * @param fullFolder the destination's folder, if it has no free space left
     */
    public Outcome<List<Disks.Image>> outcome(BlockJob.End end, Documents now, Optional<String> fullFolder) {
        Optional<BackingChain> saved = now.savedXml().flatMap(xml -> BackingChain.find(xml, disk()));
        Optional<BackingChain> live = now.liveXml().flatMap(xml -> BackingChain.find(xml, disk()));
        List<Disks.Image> after = live.map(BackingChain::images)
                .or(() -> saved.filter(
                                chain -> copy.equals(Optional.of(chain.active().image())))
                        .map(BackingChain::images))
                .orElse(before.images());
        List<Disks.Image> dropped = before.images().stream()
                .filter(image -> after.stream().noneMatch(kept -> kept.source().equals(image.source())))
                .toList();
        String active = after.get(0).source();
        if (dropped.isEmpty()) {
            return unchanged(live.isEmpty() ? BlockJob.End.MACHINE_STOPPED : end, active, fullFolder);
        }
        Text text = Text.named("blocks.done", kind, disk(), active);
        return saved.map(chain -> chain.active().source())
                .filter(source -> !source.equals(active))
                .map(source -> Outcome.<List<Disks.Image>>of(
                                Outcome.Kind.PARTLY_DONE,
                                Text.sentences(text, Text.of("blocks.end.savedDiffers", source)))
                        .withValue(dropped))
                .orElseGet(() -> Outcome.succeeded(text, dropped));
    }

    private Outcome<List<Disks.Image>> unchanged(BlockJob.End end, String active, Optional<String> fullFolder) {
        Text still = Text.of("blocks.end.still", disk(), active);
        boolean orderly = end == BlockJob.End.COMPLETED || end == BlockJob.End.CANCELLED;
        if (orderly && wasReady && copy.isPresent()) {
            return Outcome.succeeded(
                    Text.sentences(Text.of("blocks.end.kept", copy.get().source()), still), List.of());
        }
        Text text = fullFolder
                .map(folder -> Text.of("blocks.end.full", folder))
                .orElseGet(() -> Text.named("blocks.end", orderly ? BlockJob.End.CANCELLED : end));
        Text partial =
                copy.map(image -> Text.of("blocks.end.partial", image.source())).orElse(Text.NONE);
        Outcome.Kind failed = copy.isPresent() ? Outcome.Kind.PARTLY_DONE : Outcome.Kind.FAILED;
        return Outcome.<List<Disks.Image>>of(
                        orderly ? Outcome.Kind.CANCELLED : failed, Text.sentences(text, still, partial))
                .withValue(copy.stream().toList())
                .withLeftovers(copy.stream().map(Disks.Image::source).toList());
    }
}

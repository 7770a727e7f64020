package org.virtloom.model.block;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.text.Text;

/**
 * What came of a block job. The documents decide, since libvirt calls a copy "completed" with or without a pivot.
 *
 * @param leftovers the images that the job left unused, upper ones first
 */
public record BlockOutcome(Result result, Text text, List<Disks.Image> leftovers) {
    /** In short. */
    public enum Result {
        DONE,
        CANCELLED,
        FAILED
    }

    /**
     * What was known of a job while it ran.
     *
     * @param copy where a copy wrote
     */
    public record Run(BlockJob.Kind kind, BackingChain before, Optional<Disks.Image> copy, boolean wasReady) {}

    /** {@code now} was read after the end, and {@code fullFolder} is the destination's if it has no room left. */
    public static BlockOutcome of(Run run, BlockJob.End end, Documents now, Optional<String> fullFolder) {
        String disk = run.before().target();
        Optional<BackingChain> saved = now.savedXml().flatMap(xml -> BackingChain.find(xml, disk));
        Optional<BackingChain> live = now.liveXml().flatMap(xml -> BackingChain.find(xml, disk));
        List<Disks.Image> after = live.map(BackingChain::images)
                .or(() -> saved.filter(chain ->
                                run.copy().equals(Optional.of(chain.active().image())))
                        .map(BackingChain::images))
                .orElse(run.before().images());
        List<Disks.Image> dropped = run.before().images().stream()
                .filter(image -> after.stream().noneMatch(kept -> kept.source().equals(image.source())))
                .toList();
        String active = after.get(0).source();
        if (dropped.isEmpty()) {
            return unchanged(run, live.isEmpty() ? BlockJob.End.MACHINE_STOPPED : end, active, fullFolder);
        }
        Text text = Text.named("blocks.done", run.kind(), disk, active);
        return saved.map(chain -> chain.active().source())
                .filter(source -> !source.equals(active))
                .map(source -> new BlockOutcome(
                        Result.FAILED, Text.sentences(text, Text.of("blocks.end.savedDiffers", source)), dropped))
                .orElseGet(() -> new BlockOutcome(Result.DONE, text, dropped));
    }

    private static BlockOutcome unchanged(Run run, BlockJob.End end, String active, Optional<String> fullFolder) {
        Text still = Text.of("blocks.end.still", run.before().target(), active);
        boolean orderly = end == BlockJob.End.COMPLETED || end == BlockJob.End.CANCELLED;
        if (orderly && run.wasReady() && run.copy().isPresent()) {
            return new BlockOutcome(
                    Result.DONE,
                    Text.sentences(Text.of("blocks.end.kept", run.copy().get().source()), still),
                    List.of());
        }
        Text text = fullFolder
                .map(folder -> Text.of("blocks.end.full", folder))
                .orElseGet(() -> Text.named("blocks.end", orderly ? BlockJob.End.CANCELLED : end));
        Text partial = run.copy()
                .map(image -> Text.of("blocks.end.partial", image.source()))
                .orElse(Text.NONE);
        return new BlockOutcome(
                orderly ? Result.CANCELLED : Result.FAILED,
                Text.sentences(text, still, partial),
                run.copy().stream().toList());
    }
}

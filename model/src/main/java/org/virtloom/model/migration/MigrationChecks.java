package org.virtloom.model.migration;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;

/**
 * All that is checked before a machine moves.
 *
 * @param source the source host's answer to a dry run with these options
 * @param targets the destination's storage at and near the paths of the copies
 * @param promisedBytes memory that other machines of the same plan will take on the destination
 */
public record MigrationChecks(
        MigrationFacts facts, MigrationOptions options, HostAnswer source, StorageMap targets, long promisedBytes) {
    /** What a check is about. */
    public enum Topic {
        HOSTS,
        STATE,
        UUID,
        NAME,
        EMULATOR,
        CPU,
        MEMORY,
        NETWORKS,
        DISKS,
        SPACE,
        CACHE,
        MEDIA,
        DEVICES,
        BLOCK_JOBS,
        SNAPSHOTS,
        LEFT_BEHIND,
        SOURCE
    }

    public MigrationPlan plan() {
        return new MigrationPlan(facts.sourceFacts(), options);
    }

    public MigrationChecks besides(long otherBytes) {
        return new MigrationChecks(facts, options, source, targets, otherBytes);
    }

    /** All findings, the most severe first. */
    public List<Finding> all() {
        return Finding.worstFirst(Stream.of(Topic.values())
                .flatMap(topic -> about(topic).stream())
                .toList());
    }

    /** All that is copied, the disks' own images first. */
    public List<FileCopy> copies() {
        return new StorageChecks(facts, plan(), targets).copies();
    }

    /** The old copies on the destination that are deleted first. */
    public List<String> replaced() {
        return new StorageChecks(facts, plan(), targets).replaced();
    }

    /** Why the machine will not start on the destination, if the user accepts that. */
    public List<Text> obstaclesToStarting() {
        return all().stream()
                .filter(MigrationFinding::keepsFromStarting)
                .map(Finding::text)
                .toList();
    }

    public List<Finding> about(Topic topic) {
        DestinationChecks host = new DestinationChecks(facts, plan());
        StorageChecks storage = new StorageChecks(facts, plan(), targets);
        MachineChecks machine = new MachineChecks(plan(), source);
        return switch (topic) {
            case HOSTS -> List.of(host.differentHosts());
            case STATE -> machine.state();
            case UUID -> List.of(host.uuid());
            case NAME -> List.of(host.name());
            case EMULATOR -> List.of(host.emulator());
            case CPU -> List.of(host.cpu());
            case MEMORY -> host.memory(promisedBytes);
            case NETWORKS -> host.networks();
            case DISKS -> storage.disks();
            case SPACE -> storage.space();
            case CACHE -> machine.cache();
            case MEDIA -> storage.media();
            case DEVICES -> machine.devices();
            case BLOCK_JOBS -> List.of(machine.blockJobs());
            case SNAPSHOTS -> List.of(new SnapshotChecks(facts, options).finding());
            case LEFT_BEHIND -> machine.leftBehind();
            // Skip the source's answer if another check explains it better. The source rejects any dry run with
            // snapshots.
            case SOURCE ->
                options.isOffline()
                                || facts.sourceFacts().snapshots() > 0
                                || (source.is(HostAnswer.Kind.NO)
                                        && Stream.of(Topic.STATE, Topic.DEVICES, Topic.BLOCK_JOBS)
                                                .anyMatch(this::blocks))
                        ? List.of()
                        : List.of(machine.sourceAgrees());
        };
    }

    private boolean blocks(Topic topic) {
        return Finding.worst(about(topic)) == Verdict.BLOCKER;
    }
}

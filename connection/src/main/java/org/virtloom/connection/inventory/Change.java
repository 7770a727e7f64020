package org.virtloom.connection.inventory;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.domain.DiskError;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.storage.ThinDisk;
import org.virtloom.model.text.Failure;

/** One thing that the inventory has learned. Changes travel in immutable batches. */
public sealed interface Change {
    /** A domain appeared, or its name, state or settings changed. */
    record DomainSeen(Domain domain, History history) implements Change {}

    /** A domain no longer exists. */
    record DomainGone(UUID uuid) implements Change {}

    /** Every domain has now been seen once. */
    record Listed() implements Change {}

    /** A domain's XML was read: after the first listing, and after every event about it. */
    record OutlineRead(UUID uuid, DomainOutline outline) implements Change {}

    /** The failing disks, by target, of a domain that an I/O error has paused. */
    record DiskErrorsRead(UUID uuid, Map<String, DiskError> errors) implements Change {}

    /** A domain's QEMU process has stopped responding, or responds again. */
    record Hanging(UUID uuid, boolean hung) implements Change {}

    /** A guest has refused to unplug a device. */
    record UnplugRefused(UUID uuid, String alias) implements Change {}

    /** A block job is running. */
    record BlockJobRead(UUID uuid, BlockJob job) implements Change {}

    /** A domain job is running. */
    record DomainJobRead(UUID uuid, DomainJob job) implements Change {}

    /** A domain job has ended; {@link DomainJob#NONE} when the host does not report how. */
    record DomainJobEnded(UUID uuid, DomainJob result) implements Change {}

    /** A domain's latest figures, which are also in its history. */
    record Sampled(UUID uuid, Sample sample) implements Change {}

    /** The thin disks of all running domains. */
    record ThinDisksRead(List<ThinDisk> disks) implements Change {}

    /** Polling began to fail, or works again. */
    record PollOutcome(Optional<Failure> failure) implements Change {}

    /** An event to record in Activity. Its effects are reported as separate changes. */
    record Happened(long epochMillis, UUID uuid, String name, EventKind kind, String detail) implements Change {}

    /** General information about the host. */
    record HostDescribed(HostInfo info) implements Change {}
}

package org.virtloom.ui.fleet;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.BackupQueries;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;

/** When each machine of a host was last backed up. It is read on connecting, after backups, and otherwise rarely. */
public final class LastBackups {
    private static final Duration FRESH = Duration.ofMinutes(30);

    private final HostViewModel host;
    private final List<HostViewModel> fleetHosts;
    private final Map<UUID, String> keys = new HashMap<>();
    private Optional<Map<String, Instant>> times = Optional.empty();
    private long askedNanos;
    private int askedOn = -1;
    private int asked;

    /** {@code fleetHosts} is the live list of all hosts, since a migrated machine leaves its backups behind. */
    LastBackups(HostViewModel host, List<HostViewModel> fleetHosts) {
        this.fleetHosts = fleetHosts;
        this.host = host;
    }

    /** Until the backups have been read, no machine counts as never backed up. */
    public boolean isKnown() {
        return times.isPresent();
    }

    public boolean hasAny() {
        return times.filter(known -> !known.isEmpty()).isPresent();
    }

    /** The time of the machine's newest backup on any host. */
    public Optional<Instant> of(MachineViewModel machine) {
        return fleetHosts.stream()
                .map(HostViewModel::lastBackups)
                .filter(LastBackups::hasAny)
                .flatMap(backups -> backups.times.stream())
                .map(known -> known.get(keys.computeIfAbsent(machine.domain().uuid(), BackupName::keyOf)))
                .filter(Objects::nonNull)
                .max(Comparator.naturalOrder());
    }

    /** To the minute, in a form that sorts. */
    public String text(MachineViewModel machine) {
        return of(machine)
                .map(LastBackups::minute)
                .orElseGet(() -> isKnown() ? Messages.get("plans.lastBackup.never") : "");
    }

    public static String minute(Instant time) {
        return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).format(time.atZone(ZoneId.systemDefault()));
    }

    public void readIfOld() {
        if (askedOn != host.connections() || host.scheduler().since(askedNanos).compareTo(FRESH) >= 0) {
            read();
        }
    }

    public void read() {
        if (!host.is(ConnectionState.CONNECTED)) {
            return;
        }
        askedOn = host.connections();
        askedNanos = host.scheduler().nanos();
        int question = ++asked;
        Futures.whenDone(
                host.read(BackupQueries.LATEST),
                Runnable::run,
                found -> {
                    if (question == asked && !times.equals(Optional.of(found))) {
                        times = Optional.of(found);
                        host.changed().fire();
                    }
                },
                withoutStorage -> {});
    }
}

package org.virtloom.ui.fleet.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.activity.Activity;
import org.virtloom.model.activity.ActivityEntry;
import org.virtloom.model.activity.Alert;
import org.virtloom.model.activity.EventRecord;
import org.virtloom.model.activity.KnownMachine;
import org.virtloom.model.activity.OpenTroubles;
import org.virtloom.model.activity.Source;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.EntryText;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.LastBackups;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.StateText;
import org.virtloom.ui.kit.Tone;

/** Finds the problems of machines from their states, and from Activity for problems that a state does not show. */
final class MachineConcerns {
    private static final Duration REMEMBERED = Duration.ofDays(7);

    private final FleetViewModel fleet;
    private Map<UUID, List<ActivityEntry>> troubles = Map.of();
    private List<ActivityEntry> failedBackups = List.of();

    MachineConcerns(FleetViewModel fleet) {
        this.fleet = fleet;
    }

    void read(Activity activity, Instant now) {
        long since = now.minus(REMEMBERED).toEpochMilli();
        troubles = OpenTroubles.ofMachines(activity, since).stream()
                .collect(Collectors.groupingBy(
                        entry -> entry.record().machine().orElseThrow().uuid()));
        failedBackups = OpenTroubles.failedBackups(activity, since);
    }

    Stream<Concern> on(HostViewModel host) {
        return host.machines().stream()
                .filter(machine -> machine.stateText().look() == StateText.Look.TROUBLE
                        || (machine.isPresent()
                                && troubles.containsKey(machine.domain().uuid())))
                .flatMap(this::of);
    }

    /** A command may have reached the host by another URI, and that must not hide its failure. */
    Stream<Concern> ofBackups() {
        return failedBackups.stream()
                .flatMap(entry -> fleet.hosts().stream()
                        .filter(host -> entry.concerns(host.ref().uri()))
                        .findFirst()
                        .or(() -> fleet.hosts().stream()
                                .filter(host -> !host.entry().isSimulated())
                                .findFirst())
                        .stream()
                        .map(host -> new Concern(
                                Tone.BAD,
                                Messages.get(
                                        "fleet.concern.backup",
                                        entry.machineName(),
                                        EntryText.hosts(entry),
                                        LastBackups.minute(Instant.ofEpochMilli(entry.millis())),
                                        entry.event()
                                                .map(EventRecord::detail)
                                                .orElseGet(() -> EntryText.message(entry))
                                                .lines()
                                                .findFirst()
                                                .orElse("")),
                                host,
                                Optional.empty(),
                                Concern.Topic.ACTIVITY,
                                Concern.Scope.BACKUPS.alert(
                                        host,
                                        entry.record()
                                                .machine()
                                                .orElseThrow()
                                                .uuid()
                                                .toString(),
                                        entry.millis(),
                                        true))));
    }

    private Stream<Concern> of(MachineViewModel machine) {
        String uri = machine.host().ref().uri();
        List<ActivityEntry> open = troubles.getOrDefault(machine.domain().uuid(), List.of()).stream()
                .filter(entry -> entry.concerns(uri))
                .toList();
        Optional<EventKind> shown = KnownMachine.of(machine.domain()).trouble().filter(kind -> !machine.isHung());
        Stream<Concern> past = open.stream()
                .filter(entry -> shown.filter(entry::is).isEmpty())
                .map(entry -> Concern.about(
                        machine,
                        Tone.BAD,
                        withTime(EntryText.title(entry), entry),
                        alert(machine, Words.of(entry.event().orElseThrow().kind()), entry.millis(), true)));
        if (machine.stateText().look() != StateText.Look.TROUBLE) {
            return past;
        }
        Optional<ActivityEntry> cause = open.stream()
                .filter(entry -> shown.filter(entry::is).isPresent())
                .findFirst();
        String state = machine.stateText().inFull();
        StateReason reason = machine.domain().status().reason();
        // A failed start leaves this state reason behind, but the failure has already been reported.
        return Stream.concat(
                Stream.of(Concern.about(
                        machine,
                        Tone.BAD,
                        cause.map(entry ->
                                        withTime(entry.is(EventKind.CRASHED) ? EntryText.title(entry) : state, entry))
                                .orElse(state),
                        alert(
                                machine,
                                machine.isHung() ? "hung" : shown.map(Words::of).orElseGet(() -> Words.of(reason)),
                                cause.map(ActivityEntry::millis).orElse(0L),
                                !machine.isHung() && reason != StateReason.FAILED))),
                past);
    }

    private static Alert alert(MachineViewModel machine, String trouble, long millis, boolean notifies) {
        return Concern.Scope.MACHINES.alert(machine.host(), machine.domain().uuid() + " " + trouble, millis, notifies);
    }

    private static String withTime(String text, ActivityEntry entry) {
        String time = LastBackups.minute(Instant.ofEpochMilli(entry.millis()));
        return entry.source() == Source.NOT_CONNECTED
                ? Messages.get("fleet.concern.foundAt", text, time)
                : Messages.get("fleet.concern.at", text, time);
    }
}

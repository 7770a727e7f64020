package org.virtloom.ui.fleet.activity;

import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;
import org.virtloom.model.activity.Activity;
import org.virtloom.model.activity.ActivityEntry;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.fleet.EntryText;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CsvExport;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Units;

/** The Activity of all hosts, of one host or of one machine, with a search. */
public final class ActivityViewModel {
    final StringProperty search = new SimpleStringProperty("");
    final BooleanProperty troubleOnly = new SimpleBooleanProperty();
    /** Narrows a page to one machine, also one that no longer exists. */
    final ObjectProperty<Optional<MachineRef>> machine = new SimpleObjectProperty<>(Optional.empty());

    final ObjectProperty<List<ActivityEntry>> entries = new SimpleObjectProperty<>(List.of());
    final ObjectProperty<Optional<Blank>> blank = new SimpleObjectProperty<>(Optional.empty());

    private final ActivityLog log;
    private final ObservableValue<Optional<HostViewModel>> host;
    private final CsvExport export;
    private final ObservableValue<Boolean> showing;
    private final boolean forOneMachine;
    // A cache, since building the text of 30,000 entries on every key press is too slow.
    private IdentityHashMap<ActivityEntry, String> searched = new IdentityHashMap<>();
    private Subscription following = Subscription.EMPTY;

    public ActivityViewModel(
            ActivityLog log,
            ObservableValue<Optional<HostViewModel>> host,
            CsvExport export,
            ObservableValue<Boolean> showing) {
        this(log, host, Optional.empty(), export, showing);
    }

    private ActivityViewModel(
            ActivityLog log,
            ObservableValue<Optional<HostViewModel>> host,
            Optional<MachineRef> only,
            CsvExport export,
            ObservableValue<Boolean> showing) {
        this.log = log;
        this.host = host;
        this.export = export;
        this.showing = showing;
        forOneMachine = only.isPresent();
        machine.set(only);
        host.subscribe((before, after) -> machine.set(only));
        Stream.of(search, troubleOnly, machine, host).forEach(value -> value.subscribe((before, after) -> refresh()));
        showing.subscribe(shown -> {
            following.unsubscribe();
            following = shown ? log.changed().listen(this::refresh) : Subscription.EMPTY;
            refresh();
        });
    }

    static ActivityViewModel ofMachine(MachineViewModel machine, CsvExport export, ObservableValue<Boolean> showing) {
        return new ActivityViewModel(
                machine.host().activity(),
                new SimpleObjectProperty<>(Optional.empty()),
                Optional.of(new MachineRef(machine.domain().uuid(), machine.name())),
                export,
                showing);
    }

    public Command export() {
        return export.command(
                "export-activity", Messages.get("activity.export"), "activity", () -> ActivityCsv.of(entries.get()));
    }

    boolean isForOneMachine() {
        return forOneMachine;
    }

    private void refresh() {
        if (!showing.getValue()) {
            searched = new IdentityHashMap<>();
            return;
        }
        Optional<Activity> activity = log.read();
        List<ActivityEntry> all = activity.map(this::inScope).orElse(List.of());
        entries.set(matching(
                troubleOnly.get()
                        ? all.stream().filter(ActivityEntry::isTrouble).toList()
                        : all));
        if (activity.isEmpty()) {
            blank.set(Optional.of(Blank.of(Blank.Kind.LOADING, Messages.get("activity.loading"), "")));
        } else if (all.isEmpty()) {
            blank.set(Optional.of(
                    Blank.of(Blank.Kind.EMPTY, Messages.get("activity.none"), Messages.get("activity.none.text"))));
        } else {
            blank.set(
                    entries.get().isEmpty()
                            ? Optional.of(Blank.of(
                                    Blank.Kind.EMPTY,
                                    Messages.get("activity.noMatch"),
                                    "",
                                    Command.always(
                                            "show-all-activity", Messages.get("activity.showAll"), this::showAll)))
                            : Optional.empty());
        }
    }

    private void showAll() {
        search.set("");
        troubleOnly.set(false);
    }

    private List<ActivityEntry> inScope(Activity activity) {
        if (machine.get().isPresent()) {
            List<ActivityEntry> own =
                    new ArrayList<>(activity.of(machine.get().get().uuid()));
            Collections.reverse(own);
            return own;
        }
        return host.getValue()
                .map(one -> one.ref().uri())
                .map(uri -> activity.entries().stream()
                        .filter(entry -> entry.concerns(uri))
                        .toList())
                .orElse(activity.entries());
    }

    private List<ActivityEntry> matching(List<ActivityEntry> among) {
        if (search.get().isBlank()) {
            return among;
        }
        List<String> words =
                List.of(search.get().strip().toLowerCase(Locale.ROOT).split("\\s+", -1));
        IdentityHashMap<ActivityEntry, String> before = searched;
        searched = new IdentityHashMap<>();
        among.forEach(entry -> searched.put(entry, requireNonNullElseGet(before.get(entry), () -> wordsOf(entry))));
        return among.stream()
                .filter(entry -> words.stream().allMatch(searched.getOrDefault(entry, "")::contains))
                .toList();
    }

    private static String wordsOf(ActivityEntry entry) {
        return String.join(
                        " ",
                        Units.dateAndTime(entry.millis()),
                        EntryText.hosts(entry),
                        entry.machineName(),
                        EntryText.title(entry),
                        EntryText.message(entry),
                        EntryText.outcome(entry),
                        EntryText.source(entry))
                .toLowerCase(Locale.ROOT);
    }
}

package org.virtloom.ui.activity;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.activity.Activity;
import org.virtloom.model.activity.ActivityEntry;
import org.virtloom.model.activity.ActivityRecord;
import org.virtloom.model.activity.Alert;
import org.virtloom.model.activity.EventRecord;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.activity.JobRecord;
import org.virtloom.model.activity.KnownMachine;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.activity.Source;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.AppFolders;

@Tag("activity")
class ActivityStoreTest {
    private static final HostRef HAIL = new HostRef("qemu+ssh://hail/system", "hail");
    private static final MachineRef WEB = new MachineRef(new UUID(0, 1), "\"web\"\n日本");

    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @TempDir
    Path home;

    @Test
    void twoCopiesWriteAtOnceAndTheOldestIsDropped() throws Exception {
        CompletableFuture.allOf(Stream.of("a", "b")
                        .map(writer -> CompletableFuture.runAsync(() -> {
                            Journal journal = journal();
                            IntStream.range(0, 20).forEach(index -> append(journal, record(writer + index, "")));
                        }))
                        .toArray(CompletableFuture<?>[]::new))
                .get();
        Journal reader = journal();
        reader.read();
        assertThat(reader.records()).hasSize(40).containsEntry("b7", record("b7", ""));

        append(
                journal(),
                IntStream.range(0, 100)
                        .mapToObj(index -> record("big" + index, "x".repeat(100_000)))
                        .toArray(ActivityRecord[]::new));
        reader.read();
        assertThat(files(".jsonl")).hasSize(Journal.MOST_FILES);
        assertThat(reader.records().keySet()).contains("big99").doesNotContain("a0", "big0");
        assertThat(warnings).isEmpty();
    }

    @Test
    void damageCostsOnlyTheLinesThatItHit() throws Exception {
        append(journal(), record("1", ""), record("2", ""), record("3", ""));
        Path file = files(".jsonl").get(0);
        List<String> lines = Files.readAllLines(file);
        String newer = "{\"v\":2,\"future\":true}";
        Files.writeString(
                file,
                lines.get(0) + "\0\0\0" + lines.get(1).substring(20) + lines.get(2) + "\n" + newer + "\n"
                        + lines.get(0).substring(0, 30));
        append(journal(), record("4", ""));
        byte[] damaged = Files.readAllBytes(file);

        for (int start = 0; start < 2; start++) {
            Journal reader = journal();
            reader.read();
            assertThat(reader.records()).containsOnlyKeys("1", "3", "4");
        }
        assertThat(files(""))
                .filteredOn(each -> each.toString().contains(".damaged-"))
                .singleElement()
                .satisfies(aside -> assertThat(aside).hasBinaryContent(damaged));
        assertThat(files(".jsonl").get(0)).content().contains(newer);
        assertThat(warnings)
                .filteredOn(warning -> !warning.contains("newer version"))
                .singleElement()
                .asString()
                .contains("2 lines could not be read", "activity file was damaged");
    }

    @Test
    void aChangeBetweenTwoRunsIsFoundOnceAndAJobThatWasLeftIsUnknown() throws Exception {
        try (ActivityStore first = store(true)) {
            first.listed(HAIL, true, web(3, DomainState.RUNNING, StateReason.BOOTED), 1000);
            first.seen(HAIL, Map.of(), 2000, true);
            first.put(new JobRecord(
                    "job",
                    first.writer(),
                    Source.WINDOW,
                    "",
                    1500,
                    1500,
                    List.of(HAIL),
                    Optional.of(WEB),
                    "Export",
                    false,
                    Optional.empty(),
                    "",
                    Map.of()));
        }
        for (long millis : List.of(90_000L, 100_000L)) {
            try (ActivityStore later = store(true)) {
                later.listed(HAIL, true, web(-1, DomainState.SHUT_OFF, StateReason.CRASHED), millis);
            }
        }
        List<ActivityEntry> entries = readAll().of(WEB.uuid());
        assertThat(entries).extracting(entry -> entry.title().toString()).containsExactly("Export", "Crashed");
        assertThat(entries.get(0).job().flatMap(JobRecord::outcome)).contains(Outcome.Kind.UNKNOWN);
        assertThat(entries.get(1).event().orElseThrow().sinceMillis()).hasValue(2000);
    }

    @Test
    void switchedOffItWritesNothingAndClearingLeavesNothing() throws Exception {
        try (ActivityStore off = store(false)) {
            off.put(record("1", ""));
            off.listed(HAIL, true, web(3, DomainState.RUNNING, StateReason.BOOTED), 1000);
            assertThat(firstOf(off).entries()).hasSize(1);
        }
        assertThat(home).isEmptyDirectory();
        try (ActivityStore on = store(true)) {
            on.put(record("1", ""));
            on.listed(HAIL, true, web(3, DomainState.RUNNING, StateReason.BOOTED), 1000);
        }
        assertThat(files("")).hasSize(3);
        try (ActivityStore on = store(true)) {
            on.clear().get();
        }
        assertThat(files("")).containsExactly(folders().activity().resolve("lock"));
    }

    @Test
    void aFolderThatCannotBeWrittenIsToldOfOnceAndTheRunKeepsItsLines() throws Exception {
        Files.writeString(folders().activity(), "in the way");
        try (ActivityStore store = store(true)) {
            store.put(record("1", ""));
            assertThat(firstOf(store).entries()).hasSize(1);
            store.put(record("2", ""));
        }
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("cannot be saved to disk", folders().activity().toString());
        assertThat(folders().activity()).hasContent("in the way");
    }

    @Test
    void ofTwoCopiesOnlyTheFirstFindsAnAlertNewAndADamagedLedgerIsSetAside() throws Exception {
        Alert alert = new Alert("pool", "storage", 0, true);
        AlertLedger one = AlertLedger.in(folders(), warnings::add);
        AlertLedger other = AlertLedger.in(folders(), warnings::add);
        assertThat(one.change(book -> book.raise(List.of(alert), 1)).isNews(alert))
                .isTrue();
        assertThat(other.change(book -> book.withDismissed(List.of(alert), true, 2))
                        .isNews(alert))
                .isFalse();
        one.read();
        assertThat(one.book().isDismissed(alert)).isTrue();

        Files.writeString(files("alerts.json").get(0), "{\"version\":1,\"alerts\":[7");
        one.read();
        other.read();
        assertThat(other.book().isDismissed(alert)).isTrue();
        assertThat(warnings).singleElement().asString().contains("alerts.json.damaged-");
    }

    private AppFolders folders() {
        return new AppFolders(home, home, home);
    }

    private Journal journal() {
        return new Journal(new ActivityFolder(folders().activity(), warnings::add));
    }

    private ActivityStore store(boolean keeping) {
        ActivityStore store = ActivityStore.forWindow(folders(), false, warnings::add);
        store.setKeeping(keeping);
        return store;
    }

    private Activity readAll() throws Exception {
        try (ActivityStore store = store(true)) {
            return firstOf(store);
        }
    }

    private static Activity firstOf(ActivityStore store) throws Exception {
        CompletableFuture<Activity> read = new CompletableFuture<>();
        store.watch(read::complete);
        return read.get();
    }

    private List<Path> files(String ending) throws Exception {
        try (Stream<Path> all = Files.list(folders().activity())) {
            return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
        }
    }

    private static void append(Journal journal, ActivityRecord... records) {
        try {
            journal.append(List.of(records));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<UUID, KnownMachine> web(int id, DomainState state, StateReason reason) {
        return Map.of(WEB.uuid(), new KnownMachine(WEB.uuid(), WEB.name(), id, new DomainStatus(state, reason)));
    }

    private static EventRecord record(String id, String detail) {
        return new EventRecord(
                id, "a", 1000, OptionalLong.empty(), HAIL, Optional.of(WEB), EventKind.DEVICE_ADDED, detail);
    }
}

package org.virtloom.ui.machine.backups;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.api.domain.ChainSizes;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.backup.BackupChecks;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form before a backup, and the checks of the plan that it describes. */
public final class BackupFormViewModel {
    // Each look makes the host read a folder, so it waits until the typing pauses.
    private static final long TYPING_PAUSE_MILLIS = 500;
    private static final String FULL = "full";
    private static final String INCREMENTAL = "incremental";

    private record Seen(Set<String> files, Map<String, Long> bytesByDisk, StorageMap storage) {}

    final Field checksField = new Field("checks", "", Field.Kind.TEXT, "");
    final Field disksField = new Field("disks", "", Field.Kind.TEXT, Field.ON);
    final Checklist checklist = new Checklist();
    final FormViewModel form;

    private final MachineViewModel machine;
    private final Executor ui;
    private final List<BackingChain> chains;
    private final List<Checkpoint> checkpoints;
    private final LocalDateTime opened;
    private final Map<BackupDisk, Field> disks = new LinkedHashMap<>();
    private final Field kind;
    private final Field base;
    private final Field folder;
    private final Field checkpoint =
            new Field("checkpoint", Messages.get("backups.form.checkpoint"), Field.Kind.FLAG, Field.ON);
    private final BooleanProperty planned = new SimpleBooleanProperty();
    private Set<String> wanted = Set.of();
    private Optional<Seen> seen = Optional.empty();

    /** {@code checkpoints} has the newest first. */
    BackupFormViewModel(
            MachineViewModel machine,
            XmlElement xml,
            List<Checkpoint> checkpoints,
            BackupMonitor monitor,
            Executor ui) {
        this.machine = machine;
        this.ui = ui;
        this.checkpoints = checkpoints;
        chains = BackingChain.allOf(xml);
        opened = now();
        List<BackupDisk> all = BackupDisk.allOf(xml);
        all.forEach(disk -> disks.put(disk, diskField(disk)));
        boolean tracks = all.stream().anyMatch(BackupDisk::tracksChanges);
        List<Checkpoint> bases = checkpoints.stream()
                .filter(each -> all.stream().anyMatch(disk -> disk.tracksChanges() && each.canBase(disk.target())))
                .toList();
        Optional<Checkpoint> trusted =
                bases.stream().filter(each -> each.backup().isPresent()).findFirst();
        kind = new Field(
                        "kind",
                        Messages.get("backups.form.kind"),
                        Field.Kind.CHOICE,
                        trusted.isPresent() ? INCREMENTAL : FULL)
                .offer(List.of(
                        new Field.Choice(FULL, Messages.get("backups.form.full")),
                        new Field.Choice(INCREMENTAL, Messages.get("backups.form.incremental"))))
                .lock(!bases.isEmpty() ? "" : tracks ? whyNoBase() : Messages.get("backups.form.noQcow2"));
        base = new Field(
                        "base",
                        Messages.get("backups.form.base"),
                        Field.Kind.CHOICE,
                        trusted.or(() -> bases.stream().findFirst())
                                .map(Checkpoint::name)
                                .orElse(""))
                .offer(bases.stream()
                        .map(each -> new Field.Choice(
                                each.name(),
                                Messages.get("backups.form.baseChoice", each.name(), CheckpointText.kind(each))))
                        .toList())
                .shownWhen(kind.isAnyOf(INCREMENTAL));
        folder = new Field("folder", Messages.get("backups.form.folder"), Field.Kind.SUGGESTION, usualFolder(all))
                .hint(Messages.get("backups.form.folderHint", machine.host().name()))
                .check(BackupPlan::parseFolder);
        checkpoint.shownWhen(new SimpleBooleanProperty(tracks));
        disksField.check(unused -> chosenDisks());
        checksField.shownWhen(planned).check(unused -> {
            if (!checklist.allows()) {
                throw new InputException(Text.of("common.checking"));
            }
        });
        form = new FormViewModel(
                Messages.get("backups.form.title", machine.name()),
                Messages.get("backups.form.intro"),
                Messages.get("backups.form.button"),
                List.of(kind, base, folder, checkpoint, disksField, checksField),
                () -> monitor.start(machine, plan(now())));
        Stream.concat(Stream.of(kind, base, folder, checkpoint), disks.values().stream())
                .forEach(field -> field.value().subscribe((before, after) -> replan()));
        checklist.findings().subscribe((before, after) -> form.edited().fire());
        checklist.accepted().subscribe((before, after) -> form.edited().fire());
        offerPools();
        replan();
    }

    Collection<Field> diskFields() {
        return disks.values();
    }

    private String whyNoBase() {
        return checkpoints.stream().anyMatch(Checkpoint::precedesRevert)
                ? Messages.get("backups.form.reverted")
                : Messages.get("backups.form.noBase");
    }

    private static Field diskField(BackupDisk disk) {
        String source = HostPaths.isFile(disk.source()) ? HostPaths.fileName(disk.source()) : disk.source();
        return new Field(
                "disk-" + disk.target(),
                Messages.get("backups.form.disk", disk.target(), source, disk.format()),
                Field.Kind.FLAG,
                disk.readOnly() ? "" : Field.ON);
    }

    // The pools are only suggestions, so a host without any is no failure.
    private void offerPools() {
        Futures.whenDone(
                machine.host().withDriver(driver -> new HostChoices(driver).pools()),
                ui,
                pools -> folder.offer(pools.stream()
                        .filter(Pool::holdsFiles)
                        .map(pool -> Field.Choice.of(pool.path()))
                        .toList()),
                failure -> {});
    }

    private String usualFolder(List<BackupDisk> all) {
        return Stream.concat(
                        checkpoints.stream()
                                .flatMap(each -> each.backup().stream())
                                .flatMap(backup -> backup.ownFiles().stream()),
                        all.stream().map(BackupDisk::source))
                .filter(HostPaths::isFile)
                .map(HostPaths::folder)
                .findFirst()
                .orElse("");
    }

    private LocalDateTime now() {
        return BackupPlan.freeTime(LocalDateTime.now(ZoneId.systemDefault()), checkpoints);
    }

    private List<BackupDisk> chosenDisks() throws InputException {
        List<BackupDisk> chosen = disks.entrySet().stream()
                .filter(entry -> entry.getValue().isOn())
                .map(Map.Entry::getKey)
                .toList();
        if (chosen.isEmpty()) {
            throw new InputException(Text.of("backups.form.noDisk"));
        }
        return chosen;
    }

    private BackupPlan plan(LocalDateTime time) throws InputException {
        return new BackupPlan(
                machine.name(),
                time,
                BackupPlan.parseFolder(folder.text()),
                chosenDisks(),
                checkpoints.stream()
                        .filter(each ->
                                kind.text().equals(INCREMENTAL) && each.name().equals(base.text()))
                        .findFirst(),
                checkpoint.isOn());
    }

    private void replan() {
        try {
            BackupPlan plan = plan(opened);
            Set<String> files = BackupChecks.filesOfInterest(plan);
            planned.set(true);
            seen.filter(known -> known.files().containsAll(files))
                    .ifPresentOrElse(
                            known -> {
                                wanted = known.files();
                                checklist.show(new BackupChecks(plan, known.bytesByDisk(), known.storage()).findings());
                            },
                            () -> lookSoon(files));
        } catch (InputException incomplete) {
            // The field that is at fault says so itself.
            planned.set(false);
        }
        form.edited().fire();
    }

    private void lookSoon(Set<String> files) {
        long pause = wanted.isEmpty() ? 0 : TYPING_PAUSE_MILLIS;
        wanted = files;
        checklist.startChecking();
        CompletableFuture.delayedExecutor(pause, TimeUnit.MILLISECONDS, ui).execute(() -> {
            if (files.equals(wanted)) {
                look(files);
            }
        });
    }

    private void look(Set<String> files) {
        Domain domain = machine.domain();
        Futures.whenDone(
                machine.host()
                        .withDriver(driver -> new ChainSizes(driver)
                                .read(domain, chains)
                                .thenCombine(
                                        new ImageSurvey(driver).around(domain, files),
                                        (sizes, storage) -> new Seen(
                                                files,
                                                BackupChecks.bytesByDisk(sizes.chains(), sizes.sizes()),
                                                storage))),
                ui,
                found -> {
                    if (files.equals(wanted)) {
                        seen = Optional.of(found);
                        replan();
                    }
                },
                failure -> {
                    if (files.equals(wanted)) {
                        checklist.showFailure(failure);
                    }
                });
    }
}

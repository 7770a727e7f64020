package org.virtloom.ui.machine.backups;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Fix;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form before a backup, and the checks of the plan that it describes. */
public final class BackupFormViewModel {

    private static final String FULL = "full";
    private static final String INCREMENTAL = "incremental";

    final Field disksField = new Field("disks", "", Field.Kind.TEXT, Field.ON);

    final FormViewModel form;

    private final MachineViewModel machine;
    private final JobsViewModel jobs;
    private final List<Checkpoint> checkpoints;

    private final Map<BackupDisk, Field> disks = new LinkedHashMap<>();
    private final Field kind;
    private final Field base;
    private final Field folder;
    private final Field checkpoint =
            new Field("checkpoint", Messages.get("backups.form.checkpoint"), Field.Kind.FLAG, Field.ON);

    /** {@code checkpoints} has the newest first. */
    BackupFormViewModel(
            MachineViewModel machine,
            XmlElement xml,
            List<Checkpoint> checkpoints,
            BackupMonitor monitor,
            JobsViewModel jobs) {
        this.machine = machine;
        this.jobs = jobs;
        this.checkpoints = checkpoints;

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
        CheckedForm<Domain, Done> checks = new CheckedForm<>(jobs, machine, this::operation)
                .following(Stream.concat(Stream.of(kind, base, folder, checkpoint), disks.values().stream())
                        .toList());
        checks.fixes().choosing(Fix.Option.FULL_BACKUP, fix -> kind.value().set(FULL));
        form = new FormViewModel(
                Messages.get("backups.form.title", machine.name()),
                Messages.get("backups.form.intro", machine.name()),
                Messages.get("backups.form.button"),
                List.of(kind, base, folder, checkpoint, disksField, checks.field()),
                () -> monitor.show(machine, checks.start(operation())));
        disks.values()
                .forEach(field ->
                        field.value().subscribe((before, after) -> form.edited().fire()));
        offerPools();
        checks.check();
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
                machine.connection().read(ChoiceQueries.POOLS),
                jobs.ui(),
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

    private BackUp operation() throws InputException {
        LocalDateTime time = BackupPlan.freeTime(
                LocalDateTime.ofInstant(jobs.scheduler().now(), ZoneId.systemDefault()), checkpoints);
        BackupPlan plan = new BackupPlan(
                machine.name(),
                time,
                BackupPlan.parseFolder(folder.text()),
                chosenDisks(),
                checkpoints.stream()
                        .filter(each ->
                                kind.text().equals(INCREMENTAL) && each.name().equals(base.text()))
                        .findFirst(),
                checkpoint.isOn());
        return new BackUp(machine.connection(), machine.domain(), plan);
    }
}

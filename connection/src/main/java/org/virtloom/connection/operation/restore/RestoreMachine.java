package org.virtloom.connection.operation.restore;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.HostFiles;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.check.Checked;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.RestorePlan;
import org.virtloom.model.restore.RestoreRequest;
import org.virtloom.model.restore.RestoredDisk;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Restores a whole machine, as itself or as a new one, and gives its UUID. The machine is left shut off. */
public record RestoreMachine(Host host, StoredBackup stored, RestoreRequest request)
        implements Operation<RestoreMachine.Plan, UUID> {
    /** The restored machine, and the existing machine that it replaces. */
    public record Plan(RestorePlan restored, Optional<Replacement> replaced) {
        public List<Text> words() {
            return Stream.concat(
                            restored.words().stream(),
                            replaced.stream().map(old -> Text.of("restore.plan.kept", old.keptName())))
                    .toList();
        }
    }

    @Override
    public Job.Description description() {
        Backup backup = stored.backup();
        DateAndTime time = new DateAndTime(backup.time());
        return Job.Description.of(
                request.isNew()
                        ? Text.of("restore.job.new", backup.machineName(), time, request.newName())
                        : Text.of("restore.job.same", backup.machineName(), time),
                "");
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<Plan> inspect(Steps steps) {
        return new RestoreSurvey(steps, host, stored, request).plan();
    }

    @Override
    public Outcome<UUID> perform(Steps steps, Plan plan) {
        RestorePlan restored = plan.restored();
        boolean inPlace = stored.holder().equals(Optional.of(host));
        steps.offerCancel("cancel-restore");
        steps.job().setQuitWarning(Text.of("restore.quit"));
        if (inPlace) {
            steps.job()
                    .setVirsh(Stream.concat(
                                    restored.disks().stream().map(RestoredDisk::command),
                                    Stream.of(VirshCommand.allOnHost(host.uri(), List.of(List.of("define", "FILE")))))
                            .collect(Collectors.joining("\n")));
        }
        Text kept;
        try (BackupReader source = new BackupReader(steps, stored.holder());
                HostFiles target = new HostFiles(steps)) {
            BackupReader.requireNo(source.damage(
                    stored, request.checksums() ? BackupReader.Depth.CHECKSUMS : BackupReader.Depth.TABLES));
            if (plan.replaced().isEmpty()) {
                // Only the host can validate the definition, so let it do that before a long copy.
                define(steps, plan);
                steps.undoLast();
            }
            restored.disks().forEach(new Flattening(steps, source, target, inPlace)::make);
            steps.begin(Text.of("restore.step.defining"));
            requireStillFree(steps, plan);
            plan.replaced().ifPresent(old -> old.keep(steps));
            kept = keepTpm(steps, plan, target);
            restored.state().forEach(file -> target.write(file.path(), source.contentOf(file.file())));
        }
        define(steps, plan);
        host.machines().refresh(restored.uuid());
        return Outcome.succeeded(Text.sentences(Text.of("restore.done", restored.name()), kept), restored.uuid());
    }

    private void define(Steps steps, Plan plan) {
        RestorePlan restored = plan.restored();
        requireStillFree(steps, plan);
        steps.make(
                restored.name(),
                () -> new Definitions(steps.driver()).defineFromOtherHost(restored.xml()),
                made -> new Definitions(steps.driver())
                        .undefine(made, RemovalPlan.keepingState(XmlParser.parseTrusted(restored.xml())))
                        .join());
    }

    // libvirt would treat the definition as a change to a machine that has taken this UUID in the meantime.
    private static void requireStillFree(Steps steps, Plan plan) {
        plan.replaced()
                .ifPresentOrElse(
                        old -> old.requireUnchanged(steps),
                        () -> steps.require(
                                new Domains(steps.driver())
                                        .read(plan.restored().uuid())
                                        .join()
                                        .isEmpty(),
                                "machine-changed",
                                Text.of("restore.changed", plan.restored().name())));
    }

    /**
     * Moves existing TPM state to the kept machine's folder, since the folder is named after the UUID. Returns what was
     * kept.
     */
    private Text keepTpm(Steps steps, Plan plan, HostFiles files) {
        RestorePlan restored = plan.restored();
        Set<String> folders = new TreeSet<>();
        plan.replaced()
                .map(old -> XmlParser.parseTrusted(old.xml()))
                .filter(old -> !TpmState.allOf(old).isEmpty())
                .ifPresent(old -> folders.add(RestoreSurvey.known(
                        new DaemonFolders(steps.driver(), host.uri()).tpmState(restored.uuid(), old))));
        if (restored.hasTpmState() && !request.isNew()) {
            folders.add(restored.tpmFolder());
        }
        String keeper = plan.replaced()
                .map(Replacement::keptUuid)
                .orElseGet(UUID::randomUUID)
                .toString();
        Text kept = Text.NONE;
        for (String folder : folders) {
            for (String path : files.list(folder)) {
                String copy = path.replace(restored.uuid().toString(), keeper);
                byte[] content = files.read(path);
                files.write(copy, content);
                kept = Text.of("restore.keptTpm", HostPaths.folder(copy));
                if (restored.hasTpmState() && folder.equals(restored.tpmFolder())) {
                    files.deleteUndoably(path, content);
                }
            }
        }
        return plan.replaced()
                .map(old -> Text.of("restore.keptMachine", old.keptName()))
                .orElse(kept);
    }
}

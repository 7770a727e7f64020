package org.virtloom.connection.operation.restore;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.HostFiles;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.DiskChain;
import org.virtloom.model.restore.DiskPlaces;
import org.virtloom.model.restore.RestoredDisk;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/**
 * Restores disks as new images, and changes no machine. It gives the images' paths.
 *
 * @param holder the host that has the backup; empty for this computer
 * @param pool empty for the pool that the host has for disks
 */
public record RestoreDisks(
        Host host, Optional<Host> holder, String machine, List<DiskChain> chains, String pool, boolean checksums)
        implements Operation<List<RestoredDisk>, List<String>> {
    @Override
    public Job.Description description() {
        return Job.Description.of(
                Text.of(
                        "restore.disks.job",
                        Listing.of(chains.stream().map(DiskChain::target).toList()),
                        machine),
                "");
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<List<RestoredDisk>> inspect(Steps steps) {
        for (DiskChain chain : chains) {
            steps.require(
                    chain.layers().get(0).base().isPresent(),
                    "no-full-backup",
                    Text.of("restore.check.noFull", chain.target()));
        }
        try (BackupReader files = new BackupReader(steps, holder)) {
            List<Finding> damage = files.damage(chains, BackupReader.Depth.HEADERS);
            if (!damage.isEmpty()) {
                return new Checked<>(Optional.empty(), damage);
            }
        }
        List<Pool> pools = new HostChoices(steps.driver()).pools().join();
        String chosen = pool.isEmpty()
                ? DiskPlaces.usualPool(pools, HostPaths.folder(chains.get(0).top()))
                        .map(Pool::name)
                        .orElse("")
                : pool;
        DiskPlaces places = new DiskPlaces(
                pools, new ImageSurvey(steps.driver()).wholeHost(Set.of()).join(), chosen);
        List<RestoredDisk> disks = chains.stream()
                .flatMap(chain -> places
                        .place(
                                chain,
                                machine + "-" + chain.target() + "-restored",
                                Flattening.isStreamed(chain, isInPlace()))
                        .stream())
                .toList();
        return Checked.of(disks, places.findings());
    }

    @Override
    public Outcome<List<String>> perform(Steps steps, List<RestoredDisk> disks) {
        steps.offerCancel("cancel-restore");
        steps.job().setQuitWarning(Text.of("restore.quit"));
        try (BackupReader source = new BackupReader(steps, holder);
                HostFiles target = new HostFiles(steps)) {
            BackupReader.requireNo(
                    source.damage(chains, checksums ? BackupReader.Depth.CHECKSUMS : BackupReader.Depth.TABLES));
            disks.forEach(new Flattening(steps, source, target, isInPlace())::make);
        }
        List<String> paths = disks.stream().map(RestoredDisk::path).toList();
        return Outcome.succeeded(Text.of("restore.disks.done", String.join(", ", paths)), paths);
    }

    private boolean isInPlace() {
        return holder.equals(Optional.of(host));
    }
}

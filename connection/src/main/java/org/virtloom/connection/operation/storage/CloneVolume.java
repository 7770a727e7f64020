package org.virtloom.connection.operation.storage;

import java.util.List;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Copies a volume into a pool. The copy needs no backing image, except in Ceph. */
public record CloneVolume(Host host, Volume volume, String pool, String name) implements Operation<Pool, Done> {

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                Text.of("storage.cloneVolume", volume.name()),
                List.of(
                        pool.equals(volume.pool())
                                ? VolumeChecks.command("vol-clone", volume, "--newname", name)
                                : List.of(
                                        "vol-create-from",
                                        "--pool",
                                        pool,
                                        "FILE",
                                        "--vol",
                                        volume.name(),
                                        "--inputpool",
                                        volume.pool())));
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<Pool> inspect(Steps steps) {
        VolumeChecks checks = new VolumeChecks(steps);
        Pool into = checks.pool(pool);
        steps.require(
                into.canCloneFrom(pool.equals(volume.pool()) ? into : checks.pool(volume.pool())),
                "pool-cannot",
                Text.of("storage.cannotCloneInto", volume.pool(), pool));
        checks.requireFree(pool, name);
        List<String> writers = checks.writers(checks.volume(volume));
        steps.require(writers.isEmpty(), "volume-in-use", Text.of("storage.writtenBy", Listing.of(writers)));
        return Checked.of(into);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Pool into) {
        new Volumes(steps.driver()).copy(volume, into, name).join();
        return Outcome.succeeded(Text.of("storage.cloned"));
    }
}

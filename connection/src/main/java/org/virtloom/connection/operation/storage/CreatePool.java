package org.virtloom.connection.operation.storage;

import java.util.ArrayList;
import java.util.List;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.hostobject.NewObject;
import org.virtloom.connection.operation.hostobject.ObjectChecks;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.NewPool;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** Defines, builds and starts a pool. With {@code format}, its device is formatted if libvirt finds it blank. */
public record CreatePool(Host host, NewPool pool, boolean format, boolean autostart)
        implements Operation<Done, HostObject> {

    @Override
    public Job.Description description() {
        HostObject named = new HostObject(HostObject.Kind.POOL, pool.name(), "");
        List<List<String>> commands = new ArrayList<>(List.of(HostObject.Kind.POOL.defineCommand()));
        if (format || pool.type().hasFolder()) {
            commands.add(named.command("build"));
        }
        NewObject.startCommands(named, true, autostart).forEach(commands::add);
        return Job.Description.onHost(host, Text.of("storage.createPool", pool.name()), commands);
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        steps.requireNo("bad-name", NewPool.nameObstacle(pool.name()));
        new ObjectChecks(steps)
                .requireNew(
                        HostObject.Kind.POOL,
                        XmlParser.parseTrusted(pool.toXml()),
                        Text.of("resources.nameTaken", pool.name()));
        return Checked.of(Done.DONE, format ? List.of(ChangePool.FORMATS) : List.of());
    }

    @Override
    public Outcome<HostObject> perform(Steps steps, Done checked) {
        NewObject made = NewObject.define(steps, HostObject.Kind.POOL, pool.toXml());
        Pools pools = new Pools(steps.driver());
        if (format) {
            pools.build(made.object(), pool.type().word(), true).join();
            // A second attempt would find the device already formatted, so the pool is kept and can be started later.
            steps.keep(Text.of("storage.formatted", pool.name()));
        } else if (pool.type().hasFolder()) {
            pools.buildFolder(made.object()).join();
        }
        made.start(true, autostart);
        return Outcome.succeeded(Text.of("resources.created"), made.object());
    }
}

package org.virtloom.connection.operation.hostobject;

import java.util.List;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/** Makes a pool, network, interface, filter, binding or secret from XML. It never replaces one. */
public record DefineObject(Host host, HostObject.Kind kind, String xml) implements Operation<Done, HostObject> {

    @Override
    public Job.Description description() {
        return Job.Description.onHost(host, Text.named("resources.defineJob", kind), List.of(kind.defineCommand()));
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        try {
            XmlElement document = kind.parse(xml);
            if (kind == HostObject.Kind.POOL) {
                // A pool with such a name would be hidden.
                steps.require(
                        !Pool.of(document).isTemporary(), "bad-name", Text.of("storage.reservedName", Pool.TEMPORARY));
            }
            new ObjectChecks(steps).requireNew(kind, document, Text.of("resources.exists"));
            return Checked.of(Done.DONE);
        } catch (InputException e) {
            throw new BlockedException("bad-xml", e.text());
        }
    }

    @Override
    public Outcome<HostObject> perform(Steps steps, Done checked) {
        return Outcome.succeeded(
                Text.of("resources.defined"),
                new HostObjects(steps.driver()).define(kind, xml).join());
    }
}

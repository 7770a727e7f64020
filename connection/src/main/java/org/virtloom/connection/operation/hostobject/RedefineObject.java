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
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Writes an object's XML, unless someone else has changed it since it was {@code seen}. */
public record RedefineObject(Host host, HostObject object, String seen, String written)
        implements Operation<Done, Done> {

    @Override
    public Job.Description description() {
        List<String> define = object.kind().defineCommand();
        return Job.Description.onHost(
                host,
                Text.of("resources.redefine", object.name()),
                isReplaced() ? List.of(object.undefineCommand(), define) : List.of(define));
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        try {
            HostObject.requireSameIdentity(seen, written);
        } catch (InputException e) {
            throw new BlockedException("bad-xml", e.text());
        }
        new ObjectChecks(steps).state(object);
        steps.require(
                new HostObjects(steps.driver()).xml(object).join().equals(seen),
                "changed-meanwhile",
                Text.of("resources.changedMeanwhile"));
        return Checked.of(Done.DONE);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Done checked) {
        HostObjects objects = new HostObjects(steps.driver());
        if (isReplaced()) {
            objects.perform(ObjectAction.DELETE, object).join();
            steps.onFailure(
                    Text.of("hostobjects.unfiltered", object.name()).toString(),
                    () -> objects.define(object.kind(), seen).join());
        }
        objects.define(object.kind(), written).join();
        return Outcome.succeeded(Text.of("resources.saved"));
    }

    // libvirt cannot change a binding, so it is deleted and created again.
    private boolean isReplaced() {
        return object.kind() == HostObject.Kind.BINDING;
    }
}

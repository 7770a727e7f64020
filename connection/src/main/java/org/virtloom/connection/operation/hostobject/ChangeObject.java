package org.virtloom.connection.operation.hostobject;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Starts, stops or deletes a pool, network, interface, filter, binding or secret, or sets its autostart. */
public record ChangeObject(Host host, HostObject object, ObjectAction action)
        implements Operation<List<ObjectAction>, Done> {

    @Override
    public Job.Description description() {
        return Job.Description.onHost(host, action.title(object), List.of(action.command(object)));
    }

    @Override
    public Checked<List<ObjectAction>> inspect(Steps steps) {
        ObjectChecks checks = new ObjectChecks(steps);
        ObjectState state = checks.state(object);
        steps.requireNo("wrong-state", action.obstacle(object, state));
        if (action != ObjectAction.DELETE) {
            return Checked.of(
                    List.of(action), action == ObjectAction.STOP ? checks.ofStopping(object, state) : List.of());
        }
        // Stopping a transient object deletes it.
        List<ObjectAction> calls = Stream.of(ObjectAction.STOP, ObjectAction.DELETE)
                .filter(call -> call == ObjectAction.STOP ? state.active() : state.persistent())
                .toList();
        return Checked.of(calls, checks.ofDeleting(object));
    }

    @Override
    public Outcome<Done> perform(Steps steps, List<ObjectAction> calls) {
        steps.job()
                .setVirsh(VirshCommand.allOnHost(
                        host.uri(),
                        calls.stream().map(call -> call.command(object)).toList()));
        for (ObjectAction call : calls) {
            new HostObjects(steps.driver()).perform(call, object).join();
            // The stop is not undone, since starting the object again would not reconnect the machines that used it.
            if (call == ObjectAction.STOP) {
                steps.keep(Text.of("resources.wasStopped", object.name()));
            }
        }
        return Outcome.succeeded(action.success());
    }
}

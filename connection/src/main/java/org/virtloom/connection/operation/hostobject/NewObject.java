package org.virtloom.connection.operation.hostobject;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;

/** The steps that create an object. Each is undone after a failure, so that the name stays free. */
public record NewObject(Steps steps, HostObject object) {

    public static NewObject define(Steps steps, HostObject.Kind kind, String xml) {
        NewObject made = new NewObject(
                steps, new HostObjects(steps.driver()).define(kind, xml).join());
        steps.onFailure(made.object.name(), () -> made.perform(ObjectAction.DELETE));
        return made;
    }

    /** The virsh commands that start a new pool or network, and enable its autostart. */
    public static Stream<List<String>> startCommands(HostObject named, boolean start, boolean autostart) {
        return Stream.of(ObjectAction.START, ObjectAction.ENABLE_AUTOSTART)
                .filter(action -> action == ObjectAction.START ? start : autostart)
                .map(action -> action.command(named));
    }

    public void start(boolean now, boolean withHost) {
        // A machine may use it as soon as it is started, so starting is the last step and is never undone.
        if (withHost) {
            perform(ObjectAction.ENABLE_AUTOSTART);
        }
        if (now) {
            perform(ObjectAction.START);
        }
    }

    private void perform(ObjectAction action) {
        new HostObjects(steps.driver()).perform(action, object).join();
    }
}

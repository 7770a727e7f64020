package org.virtloom.model.host;

import java.util.List;
import org.virtloom.model.text.Text;

/** What can be done with a {@link HostObject} as a whole. */
public enum ObjectAction {
    START,
    STOP,
    ENABLE_AUTOSTART,
    DISABLE_AUTOSTART,
    DELETE;

    public static ObjectAction togglingAutostart(ObjectState state) {
        return state.autostart() ? DISABLE_AUTOSTART : ENABLE_AUTOSTART;
    }

    public Text title(HostObject object) {
        return switch (this) {
            case START ->
                Text.named("resources.startJob", object.kind(), object.name()).orElse(Text.of("resources.start"));
            case STOP ->
                Text.named("resources.stopJob", object.kind(), object.name()).orElse(Text.of("resources.stop"));
            case ENABLE_AUTOSTART -> Text.of("resources.autostartOn", object.name());
            case DISABLE_AUTOSTART -> Text.of("resources.autostartOff", object.name());
            case DELETE -> Text.named("resources.deleteJob", object.kind(), object.name());
        };
    }

    public Text success() {
        return switch (this) {
            case START -> Text.of("resources.started");
            case STOP -> Text.of("resources.stoppedDone");
            case ENABLE_AUTOSTART, DISABLE_AUTOSTART -> Text.of("resources.saved");
            case DELETE -> Text.of("resources.deleted");
        };
    }

    public List<String> command(HostObject object) {
        return switch (this) {
            case START -> object.command("start");
            case STOP -> object.command("destroy");
            case ENABLE_AUTOSTART -> object.command("autostart");
            case DISABLE_AUTOSTART -> object.command("autostart", "--disable");
            case DELETE -> object.undefineCommand();
        };
    }

    /** Why the action is not possible in this state; empty if it is. */
    public Text obstacle(HostObject object, ObjectState state) {
        Text cannot = Text.of("resources.cannot", object.name());
        return switch (this) {
            case START -> object.kind().canRun() ? state.unlessStopped() : cannot;
            case STOP -> object.kind().canRun() ? state.unlessActive() : cannot;
            case ENABLE_AUTOSTART, DISABLE_AUTOSTART ->
                object.kind().canAutostart() ? state.unlessPersistent() : cannot;
            // Stopping an interface can cut the host off the network, so deleting never stops it implicitly.
            case DELETE -> object.kind() == HostObject.Kind.INTERFACE ? state.unlessStopped() : Text.NONE;
        };
    }
}

package org.virtloom.connection.operation.create;

import java.util.List;
import org.virtloom.connection.api.HostObjects;
import org.virtloom.connection.api.creation.Creation;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.hostobject.NewObject;
import org.virtloom.connection.operation.hostobject.ObjectChecks;
import org.virtloom.model.creation.HostSetup;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

/** The steps that set up a pool or a network on a host. Each can be undone. */
record HostPreparation(Steps steps) {
    /** {@code volumes} are the names of the volumes that will be created for the machine. */
    void run(HostSetup setup, List<String> volumes) {
        if (setup instanceof HostSetup.CreatePool pool) {
            HostObject made = define(HostObject.Kind.POOL, pool.name(), pool.toXml());
            new Pools(steps.driver()).buildFolder(made).join();
            start(made);
        } else if (setup instanceof HostSetup.CreateNetwork network) {
            start(define(
                    HostObject.Kind.NETWORK,
                    network.network().name(),
                    network.network().toXml()));
        } else if (setup instanceof HostSetup.Start stopped) {
            start(stopped.object());
            if (stopped.object().kind() == HostObject.Kind.POOL) {
                requireFree(stopped.object().name(), volumes);
            }
        }
    }

    private HostObject define(HostObject.Kind kind, String name, String xml) {
        new ObjectChecks(steps).requireNew(kind, XmlParser.parseTrusted(xml), Text.of("resources.nameTaken", name));
        NewObject made = NewObject.define(steps, kind, xml);
        made.start(false, true);
        return made.object();
    }

    private void start(HostObject object) {
        HostObjects objects = new HostObjects(steps.driver());
        if (objects.state(object).join().filter(ObjectState::active).isEmpty()) {
            objects.perform(ObjectAction.START, object).join();
            steps.onFailure(
                    object.name(),
                    () -> objects.perform(ObjectAction.STOP, object).join());
        }
    }

    // The plan could not list the inactive pool's volumes. The pool stays active, so that the next plan can.
    private void requireFree(String pool, List<String> volumes) {
        new Creation(steps.driver())
                .volumeNames(pool).join().stream()
                        .filter(volumes::contains)
                        .findFirst()
                        .ifPresent(taken -> {
                            steps.keep(Text.of("creation.poolStarted", pool));
                            throw new ExplainedException(Text.of("creation.planAgain", taken), "");
                        });
    }
}

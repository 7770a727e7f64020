package org.virtloom.model.creation;

import java.util.List;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.storage.NewPool;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.text.Text;

/** A step that gives a host the pool or network that a new machine needs. */
public sealed interface HostSetup extends Step {
    /** Starts a pool or a network. */
    record Start(HostObject object) implements HostSetup {
        @Override
        public Text words() {
            return ObjectAction.START.title(object);
        }

        @Override
        public List<List<String>> commands() {
            return List.of(ObjectAction.START.command(object));
        }
    }

    /** Creates a directory pool with autostart. */
    record CreatePool(String name, String folder) implements HostSetup {
        public String toXml() {
            return new NewPool(name, PoolType.DIR, folder, new PoolSource("", "", "", List.of()), "", "").toXml();
        }

        @Override
        public Text words() {
            return Text.of("creation.step.pool", name, folder);
        }

        @Override
        public List<List<String>> commands() {
            return List.of(
                    List.of("pool-define-as", "--name", name, "--type", "dir", "--target", folder),
                    List.of("pool-start", "--pool", name, "--build"),
                    List.of("pool-autostart", "--pool", name));
        }
    }

    /** Creates a network with autostart. */
    record CreateNetwork(NewNetwork network) implements HostSetup {
        @Override
        public Text words() {
            return Text.of(
                    "creation.step.network",
                    network.name(),
                    network.subnets().get(0).toString());
        }

        @Override
        public List<List<String>> commands() {
            return List.of(
                    HostObject.Kind.NETWORK.defineCommand(),
                    List.of("net-start", "--network", network.name()),
                    List.of("net-autostart", "--network", network.name()));
        }
    }
}

package org.virtloom.ui.shell.sidebar;

import java.util.Optional;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.host.pages.HostPage;

/** A row of the sidebar. */
public sealed interface Place {
    /** A page of one host, or of all hosts. The Machines page is the row of the host itself. */
    record Page(Optional<HostViewModel> host, HostPage page) implements Place {
        static Page machinesOf(Optional<HostViewModel> host) {
            return new Page(host, HostPage.MACHINES);
        }
    }

    /** The heading of the tags. */
    record Tags() implements Place {}

    /** The machines that have one tag. */
    record Tag(String name) implements Place {
        String query() {
            return name.contains(" ") ? "tag:\"" + name + "\"" : "tag:" + name;
        }
    }
}

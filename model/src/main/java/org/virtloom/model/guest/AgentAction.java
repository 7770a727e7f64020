package org.virtloom.model.guest;

import java.util.List;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.uri.LibvirtUri;

/** What a guest agent can be told to do without further input. */
public enum AgentAction {
    SYNC_CLOCK,
    TRIM,
    FREEZE,
    THAW;

    public String virshCommand(LibvirtUri uri, Domain domain) {
        List<String> command = switch (this) {
            case SYNC_CLOCK -> List.of("domtime", "--now");
            case TRIM -> List.of("domfstrim");
            case FREEZE -> List.of("domfsfreeze");
            case THAW -> List.of("domfsthaw");
        };
        return VirshCommand.on(uri, domain, command);
    }
}

package org.virtloom.tests.contract;

import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

@LabTest
class RealDaemonTest extends DriverContract {
    private final LabHost host;

    RealDaemonTest(LabHost host) {
        this.host = host;
    }

    @Override
    String uri() {
        return host.uri();
    }
}

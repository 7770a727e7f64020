package org.virtloom.tests.contract;

import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabHost;

class InstalledDaemonTest extends RealDaemonTest {
    InstalledDaemonTest(@Lab.Installed LabHost host) {
        super(host);
    }
}

package org.virtloom.tests.contract;

class BuiltInDriverTest extends DriverContract {
    @Override
    String uri() {
        return "test:///default";
    }
}

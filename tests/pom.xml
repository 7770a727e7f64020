<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.virtloom</groupId><artifactId>virtloom</artifactId><version>1.0.0</version></parent>

  <artifactId>virtloom-tests</artifactId>
  <description>What crosses modules: the lab, driver contracts, window tests and the architecture rules.</description>

  <properties>
    <!-- The benchmarks put the application's own in their place. -->
    <jvm.flags>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</jvm.flags>
  </properties>

  <dependencies>
    <dependency><groupId>org.virtloom</groupId><artifactId>virtloom-ui</artifactId><scope>test</scope></dependency>
    <dependency><groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.testfx</groupId><artifactId>testfx-core</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.testfx</groupId><artifactId>openjfx-monocle</artifactId><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration><skipIfEmpty>true</skipIfEmpty></configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Much of the time goes to waiting for guests. Each fork has its own lab. -->
          <forkCount>3</forkCount>
          <!-- The long builds of the package cli then come first, rather than run alone at the end. -->
          <runOrder>alphabetical</runOrder>
          <argLine>${jvm.flags} -Djava.util.concurrent.ForkJoinPool.common.parallelism=8 -Dfile.encoding=UTF-8 --enable-native-access=ALL-UNNAMED</argLine>
          <environmentVariables><LC_ALL>C.UTF-8</LC_ALL></environmentVariables>
          <systemPropertyVariables>
            <testfx.robot>glass</testfx.robot>
            <testfx.headless>true</testfx.headless>
            <headless.geometry>1600x1000-32</headless.geometry>
            <prism.order>sw</prism.order>
            <java.awt.headless>true</java.awt.headless>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

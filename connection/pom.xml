<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.virtloom</groupId><artifactId>virtloom</artifactId><version>1.0.0</version></parent>

  <artifactId>virtloom-connection</artifactId>
  <description>The libvirt client, the built-in test driver and the live inventory.</description>

  <dependencies>
    <dependency><groupId>org.bouncycastle</groupId><artifactId>bcpkix-jdk18on</artifactId></dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tukaani</groupId>
      <artifactId>xz</artifactId>
    </dependency>
    <dependency>
      <groupId>io.airlift</groupId>
      <artifactId>aircompressor</artifactId>
    </dependency>
    <dependency>
      <groupId>com.ongres.scram</groupId><artifactId>scram-client</artifactId></dependency>
    <dependency><groupId>org.virtloom</groupId><artifactId>virtloom-model</artifactId></dependency>
    <dependency><groupId>com.kohlschutter.junixsocket</groupId><artifactId>junixsocket-common</artifactId></dependency>
    <dependency><groupId>com.kohlschutter.junixsocket</groupId><artifactId>junixsocket-native-common</artifactId><scope>runtime</scope></dependency>
    <!-- junixsocket's classes name these annotations, and javac warns when it cannot find them. -->
    <dependency><groupId>com.kohlschutter</groupId><artifactId>compiler-annotations</artifactId><scope>provided</scope></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-jdk14</artifactId><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>generate-calls</id>
            <phase>generate-sources</phase>
            <goals><goal>exec</goal></goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>-XX:TieredStopAtLevel=1</argument>
                <argument>${project.basedir}/src/build/java/org/virtloom/build/GenerateCalls.java</argument>
                <argument>${project.basedir}/src/main/rpc</argument>
                <argument>${project.build.directory}/generated-sources/calls</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <phase>generate-sources</phase>
            <goals><goal>add-source</goal></goals>
            <configuration>
              <sources><source>${project.build.directory}/generated-sources/calls</source></sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

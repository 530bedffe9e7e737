<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.neurodrip</groupId>
    <artifactId>neurodrip</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>neurodrip-monitoring</artifactId>
  <description>What people read: summaries of results</description>

  <dependencies>
    <dependency>
      <groupId>io.neurodrip</groupId>
      <artifactId>neurodrip-connectors</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

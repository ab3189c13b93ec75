<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cdt</groupId>
    <artifactId>cdt-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>cdt-engine</artifactId>
  <description>Plugin discovery, the pipeline, inference and the Cdt builder.</description>

  <dependencies>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>cdt-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>cdt-learn</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>estimator-standard</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.inject</groupId>
      <artifactId>guice</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>teacher-grf</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>teacher-rridge</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>student-cart</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>student-optimal</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.cdt</groupId>
      <artifactId>student-rulefit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

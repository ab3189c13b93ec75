<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cdt</groupId>
    <artifactId>cdt-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>teacher-rridge</artifactId>
  <description>The R-learner on ridge regression.</description>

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
      <artifactId>test-support</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

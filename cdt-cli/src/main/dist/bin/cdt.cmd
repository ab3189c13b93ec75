@echo off
rem Runs cdt on the module path. CDT_OPTS holds extra options for Java, such as -Xmx8g.
setlocal
set "CDT_LIB=%~dp0..\lib"

set "CDT_JAVA=java.exe"
if not defined JAVA_HOME goto search
set "CDT_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%CDT_JAVA%" goto run
echo cdt: JAVA_HOME has no bin\java.exe. Point it at Java 17 or later, or unset it. 1>&2
exit /b 1

:search
where /q java.exe && goto run
echo cdt: Java was not found. Install Java 17 or later, and put it on the PATH or set JAVA_HOME. 1>&2
exit /b 1

:run
rem Java warns of native code that was not allowed, and of allowing a module that is absent.
set "CDT_NATIVE=ALL-UNNAMED,dev.cdt.engine"
if exist "%CDT_LIB%\xgboost4j*.jar" set "CDT_NATIVE=%CDT_NATIVE%,ml.dmlc.xgboost4j"
if exist "%CDT_LIB%\duckdb_jdbc*.jar" set "CDT_NATIVE=%CDT_NATIVE%,duckdb.jdbc"

"%CDT_JAVA%" -XX:+UseParallelGC -XX:FreqInlineSize=60 -XX:MaxRAMPercentage=75 -Xlog:disable -Xlog:all=warning:stderr ^
  --enable-native-access=%CDT_NATIVE% -Dguice_bytecode_gen_option=DISABLED %CDT_OPTS% ^
  --module-path "%CDT_LIB%" --add-modules ALL-MODULE-PATH,ALL-DEFAULT --module dev.cdt.cli/dev.cdt.cli.Main %*
exit /b %ERRORLEVEL%

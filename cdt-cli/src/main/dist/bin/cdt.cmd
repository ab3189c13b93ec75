@echo off
rem Runs cdt on the module path. CDT_OPTS holds extra options for Java, such as -Xmx8g.
setlocal
set "CDT_LIB=%~dp0..\lib"

if not defined JAVA_HOME goto search
set "CDT_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%CDT_JAVA%" goto version
echo cdt: JAVA_HOME has no bin\java.exe. Point it at Java 17 or later, or unset it. 1>&2
exit /b 1

:search
for %%j in (java.exe) do set "CDT_JAVA=%%~$PATH:j"
if defined CDT_JAVA goto version
echo cdt: Java was not found. Install Java 17 or later, and put it on the PATH or set JAVA_HOME. 1>&2
exit /b 1

:version
rem The release file gives the version without starting Java. A shim has none, and gets the benefit of the doubt.
for %%j in ("%CDT_JAVA%") do set "CDT_RELEASE=%%~dpj..\release"
if not exist "%CDT_RELEASE%" goto run
set "CDT_VERSION=17"
for /f "usebackq tokens=1,2 delims==" %%a in ("%CDT_RELEASE%") do if "%%a"=="JAVA_VERSION" set "CDT_VERSION=%%~b"
for /f "delims=.-+" %%v in ("%CDT_VERSION%") do if %%v GEQ 17 goto run
echo cdt: "%CDT_JAVA%" is Java %CDT_VERSION%. Install Java 17 or later, and put it on the PATH or set JAVA_HOME. 1>&2
exit /b 1

:run
rem Java refuses two collectors, so one that the options choose replaces ours.
set CDT_GIVEN=options %CDT_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% %_JAVA_OPTIONS%
set "CDT_GIVEN=%CDT_GIVEN:"=%"
set "CDT_REST=%CDT_GIVEN:+UseSerialGC=%"
set "CDT_REST=%CDT_REST:+UseParallelGC=%"
set "CDT_REST=%CDT_REST:+UseG1GC=%"
set "CDT_REST=%CDT_REST:+UseZGC=%"
set "CDT_REST=%CDT_REST:+UseShenandoahGC=%"
set "CDT_REST=%CDT_REST:+UseEpsilonGC=%"
set "CDT_COLLECTOR="
if "%CDT_REST%"=="%CDT_GIVEN%" set "CDT_COLLECTOR=-XX:+UseParallelGC"

rem The default analysis of a text file under a megabyte ends before Java's optimising compiler has paid for itself.
set "CDT_COMPILER="
if not "%~1"=="fit" goto native
if /i not "%~x2"==".csv" if /i not "%~x2"==".tsv" goto native
for %%f in ("%~2") do if exist %%f if %%~zf LSS 1000000 set "CDT_COMPILER=-XX:TieredStopAtLevel=1"
rem SHIFT leaves the whole list of arguments as it was.
:arguments
shift
for %%o in (--teacher --student --count --set) do if "%~1"=="%%o" set "CDT_COMPILER="
if not "%~1"=="" goto arguments

:native
rem Java warns of native code that was not allowed, and of allowing a module that is absent.
set "CDT_NATIVE=ALL-UNNAMED,dev.cdt.engine"
if exist "%CDT_LIB%\xgboost4j*.jar" set "CDT_NATIVE=%CDT_NATIVE%,ml.dmlc.xgboost4j"
if exist "%CDT_LIB%\duckdb_jdbc*.jar" set "CDT_NATIVE=%CDT_NATIVE%,duckdb.jdbc"

"%CDT_JAVA%" %CDT_COLLECTOR% %CDT_COMPILER% -XX:FreqInlineSize=60 -XX:MaxRAMPercentage=75 -Xlog:disable -Xlog:all=warning:stderr ^
  --enable-native-access=%CDT_NATIVE% -Dguice_bytecode_gen_option=DISABLED %CDT_OPTS% ^
  --module-path "%CDT_LIB%" --add-modules ALL-MODULE-PATH,ALL-DEFAULT --module dev.cdt.cli/dev.cdt.cli.Main %*
exit /b %ERRORLEVEL%

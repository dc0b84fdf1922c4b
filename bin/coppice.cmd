@echo off
rem Runs Coppice on Windows: coppice.jar, or else coppice-planner.jar, from this folder or ..\target.
rem JAVA_HOME chooses the JDK, and JAVA_OPTS passes options to it. It builds nothing.
setlocal

set "COPPICEJAR="
if exist "%~dp0..\target\coppice-planner.jar" set "COPPICEJAR=%~dp0..\target\coppice-planner.jar"
if exist "%~dp0..\target\coppice.jar" set "COPPICEJAR=%~dp0..\target\coppice.jar"
if exist "%~dp0coppice-planner.jar" set "COPPICEJAR=%~dp0coppice-planner.jar"
if exist "%~dp0coppice.jar" set "COPPICEJAR=%~dp0coppice.jar"
if not defined COPPICEJAR (
  echo No jar was found. Put coppice-planner.jar beside this script, or build it: mvn -Dquick -DskipTests package 1>&2
  exit /b 1
)

set "COPPICEJAVA=java"
if defined JAVA_HOME set "COPPICEJAVA=%JAVA_HOME%\bin\java"
"%COPPICEJAVA%" %JAVA_OPTS% -jar "%COPPICEJAR%" %*
exit /b %ERRORLEVEL%

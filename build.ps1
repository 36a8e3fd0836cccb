#!/usr/bin/env pwsh
<#
.SYNOPSIS
Builds, tests, packs or publishes AreaActors.

.DESCRIPTION
build    compiles everything, with warnings as errors
test     runs all tests
pack     writes the area-actors tool, the libraries and AreaActors.Testing to artifacts/packages
publish  writes the program, compiled ahead of time for one platform, to artifacts/publish

Without PowerShell installed: dotnet tool restore, then dotnet pwsh build.ps1 TARGET.

.EXAMPLE
./build.ps1 pack

.EXAMPLE
./build.ps1 publish -Runtime linux-arm64
#>
[CmdletBinding()]
param(
    [ValidateSet('build', 'test', 'pack', 'publish')]
    [string] $Target = 'build',

    [ValidateSet('Release', 'Debug')]
    [string] $Configuration = 'Release',

    # The platform to publish for. The default is this machine's.
    [string] $Runtime
)

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

$solution = Join-Path $PSScriptRoot 'AreaActors.sln'
$artifacts = Join-Path $PSScriptRoot 'artifacts'
$platform = if ($Runtime) { '--runtime', $Runtime } else { , '--use-current-runtime' }

$arguments = switch ($Target) {
    'build' { 'build', $solution }
    'test' { 'test', $solution }
    'pack' { 'pack', (Join-Path $PSScriptRoot 'src/AreaActors.slnf'), '--output', (Join-Path $artifacts 'packages') }
    'publish' { @('publish', (Join-Path $PSScriptRoot 'src/AreaActors.Cli'), '--output', (Join-Path $artifacts 'publish'), '-p:PublishReadyToRun=true') + $platform }
}

& dotnet @arguments --configuration $Configuration
exit $LASTEXITCODE

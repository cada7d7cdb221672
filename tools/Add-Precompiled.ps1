# Adds copies of the libraries with machine code for this system and the SDK's runtime, which spare a first call most
# of its compiling. The module runs without them, so a system that has no such compiler only gets a warning.
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/Common.ps1"

# The others are mostly generic or little used, and would gain less than they weigh.
$libraries = 'RecurrentPS.Core', 'RecurrentPS.IO', 'Sylvan.Data.Csv', 'csFastFloat', 'OxyPlot'
$wanted = 'NETCoreSdkPortableRuntimeIdentifier', 'BundledNETCoreAppPackageVersion', 'NetCoreRoot', 'NuGetPackageRoot'
$output = Join-Path $ModulePath precompiled

try {
    $project = Join-Path $PSScriptRoot Crossgen.proj
    dotnet restore $project --verbosity quiet | Out-Host
    $sdk = (dotnet msbuild $project "-getProperty:$($wanted -join ',')" | ConvertFrom-Json).Properties
    $platform, $version = $sdk.NETCoreSdkPortableRuntimeIdentifier, $sdk.BundledNETCoreAppPackageVersion
    $tools = Join-Path $sdk.NuGetPackageRoot "microsoft.netcore.app.crossgen2.$platform" $version tools
    $compiler = Join-Path $tools ($IsWindows ? 'crossgen2.exe' : 'crossgen2')
    $dependencies = Join-Path $ModulePath deps
    $references = (Join-Path $sdk.NetCoreRoot shared Microsoft.NETCore.App $version), $dependencies |
        ForEach-Object { "--reference:$(Join-Path $_ *.dll)" }

    # Precompiled.cs looks for this name.
    $folder = Join-Path $output "$($platform -replace '-musl')-net$($version.Split('.')[0])"
    $null = [IO.Directory]::CreateDirectory($folder)
    foreach ($file in $libraries.ForEach({ "$_.dll" })) {
        $null = & $compiler (Join-Path $dependencies $file) --out (Join-Path $folder $file) --optimize @references
    }
}
catch {
    if (Test-Path -LiteralPath $output) { Remove-Item -LiteralPath $output -Recurse -Force }
    Write-Warning "The libraries were not precompiled, so first calls will be slower: $_"
}
$global:LASTEXITCODE = 0
